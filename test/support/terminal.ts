// A terminal for tests: a real pty, drawn by the emulator that VS Code uses.
import { Terminal as Emulator } from '@xterm/headless';
import * as pty from 'node-pty';
import { readFileSync, symlinkSync, writeFileSync } from 'node:fs';
import { basename, dirname, join } from 'node:path';
import { commandJson, commandLog } from '../../src/trail/commands/list';
import { readOutput } from '../../src/trail/commands/output';
import { openStore } from '../../src/trail/store/store';
import { needsShell } from './needs';
import { CLI, sandbox, tempDir } from './sandbox';
import { until } from './until';

export const SHELLS = ['bash', 'zsh', 'fish'];

export const RC = {
  bash: ['.bashrc', "PS1='% '; HISTCONTROL=ignoreboth"],
  zsh: ['.zshrc', "PS1='%% '; HISTFILE=~/.zsh_history; HISTSIZE=1000; SAVEHIST=1000"],
  pwsh: [
    '.config/powershell/profile.ps1',
    "function prompt { '% ' }; Set-PSReadLineOption -PredictionSource None",
  ],
  nu: [
    '.config/nushell/config.nu',
    "$env.config.show_banner = false; $env.PROMPT_COMMAND = ''; $env.PROMPT_COMMAND_RIGHT = ''; $env.PROMPT_INDICATOR = '% '",
  ],
  fish: [
    '.config/fish/config.fish',
    "set fish_greeting; set fish_autosuggestion_enabled 0; function fish_prompt; echo '% '; end",
  ],
};
/** With this folder, fish does not start a background job that reads every manual page. */
export const FISH_IS_SET_UP = {
  '.local/share/fish/generated_completions/.keep': '',
  '.cache/fish/generated_completions/.keep': '',
};

export class Terminal {
  readonly process: pty.IPty;
  readonly screen: Emulator;
  exit?: { exitCode: number; signal?: number };
  private chunks: Buffer[] = [];

  constructor(
    readonly user: ReturnType<typeof sandbox>,
    args: string[],
    { env = {}, cols = 100, rows = 30, program = process.execPath } = {},
  ) {
    this.screen = new Emulator({
      cols,
      rows,
      scrollback: 25_000,
      allowProposedApi: true,
      logLevel: 'off',
    });
    this.process = pty.spawn(program, args, {
      ...{ cols, rows, cwd: user.home, encoding: null, name: 'xterm-256color' },
      env: { ...user.env, ...env },
    });
    this.process.onData((bytes) => {
      this.chunks.push(bytes);
      this.screen.write(bytes);
    });
    this.screen.onData((reply) => this.type(reply));
    this.process.onExit((exit) => (this.exit = exit));
  }

  /** Every byte that reached the terminal. */
  get bytes() {
    this.chunks = [Buffer.concat(this.chunks)];
    return this.chunks[0];
  }

  /** What is on the screen and has scrolled off it, wrapped lines joined. */
  get text() {
    const buffer = this.screen.buffer.active;
    let text = '';
    for (let row = 0; row < buffer.length; row++) {
      const line = buffer.getLine(row);
      text += (line.isWrapped || row === 0 ? '' : '\n') + line.translateToString(true);
    }
    return text.replace(/ +$/gm, '').trimEnd();
  }

  /** How many fresh prompts have been drawn. */
  get prompts() {
    // The last release has `=` after a mark's name.
    return (
      this.bytes.toString('latin1').match(/633;P;BacktrailPrompt[;=][^]*?633;B;/g)?.length ?? 0
    );
  }

  type(keys) {
    if (!this.exit) this.process.write(keys);
  }

  resize(cols, rows) {
    this.screen.resize(cols, rows);
    this.process.resize(cols, rows);
  }

  until(probe, what = String(probe)) {
    return until(probe, () => `${what}; the screen shows:\n${this.text.slice(-3000)}`);
  }

  shows(pattern: RegExp) {
    return this.until(() => pattern.exec(this.text), String(pattern));
  }

  /** Sends keys and waits for `prompts` more prompts. Returns what the screen gained. */
  async keys(keys, prompts = 1) {
    await this.drawn();
    const [before, start] = [this.prompts, this.text.lastIndexOf('\n') + 1];
    this.type(keys);
    await this.until(
      () => this.prompts >= before + prompts,
      `a prompt after ${JSON.stringify(keys)}`,
    );
    await this.drawn();
    return this.text.slice(start);
  }

  /** Runs a one-line command and returns its output. */
  async run(line, prompts = 1) {
    return (await this.keys(`${line}\r`, prompts)).split('\n').slice(1, -1).join('\n');
  }

  paste(text, prompts = 1) {
    return this.keys(`\x1b[200~${text}\x1b[201~\r`, prompts);
  }

  drawn() {
    return new Promise((resolve) => this.screen.write('', resolve));
  }

  read(name) {
    return readFileSync(join(this.user.home, name), 'utf8');
  }

  ended() {
    return this.until(() => this.exit, 'the console to end');
  }

  /** Closes the terminal, as its window's button does. */
  async close() {
    if (!this.exit) this.process.kill('SIGHUP');
    await this.ended();
  }

  /** Closes the console, and returns the commands in the trail, each with its output. */
  async trail() {
    await this.close();
    return storedCommands(this.user);
  }
}

/** As `log --json` gives them, each with its output. */
export function storedCommands({ data }) {
  const store = openStore({ home: data });
  try {
    return [...commandLog(store)].map((command) => ({
      ...JSON.parse(JSON.stringify(commandJson(command))),
      output: readOutput(store, command.id),
    }));
  } finally {
    store.close();
  }
}

/** A PATH on which `programs` come first, and `backtrail` is installed. It notes each call in ~/calls. */
export function pathWith(programs) {
  const folder = tempDir('bin');
  const script = `#!/bin/sh\necho "$*" >> ~/calls\nexec '${process.execPath}' '${CLI}' "$@"\n`;
  writeFileSync(join(folder, 'backtrail'), script, { mode: 0o755 });
  return [folder, ...programs.map(plainPath).map(dirname), process.env.PATH].join(':');
}

/** The checkout's path may have a space, which `exec $SHELL` and starship's zsh code cannot take. */
function plainPath(program) {
  if (!program.includes(' ')) return program;
  const link = join(tempDir('link'), 'bin');
  symlinkSync(dirname(program), link);
  return join(link, basename(program));
}

/**
 * Gives the enclosing `describe` a way to open consoles, which are closed after each test.
 * `version` is a name such as `zsh` or `bash 4.4`.
 */
export function useConsoles(version = 'bash') {
  const [shell] = version.split(' ');
  const opened = [];
  let program;
  before(function () {
    program = needsShell(this, version);
  });
  afterEach(() => Promise.all(opened.splice(0).map((terminal) => terminal.close())));

  /** With `programs`, those and `backtrail` are on PATH. `outside` starts the shell with no console. */
  return async function open({
    rc = '',
    files = {},
    args = undefined,
    user = undefined,
    settings = undefined,
    prompt = true,
    programs = undefined,
    outside = false,
    ...options
  } = {}) {
    const everyRc = Object.entries(RC).map(([name, [file, text]]) => [
      file,
      `${text}\n${name === shell ? rc : ''}\n`,
    ]);
    user ??= sandbox({ ...FISH_IS_SET_UP, ...Object.fromEntries(everyRc), ...files });
    if (settings) user.settings(settings);
    if (programs)
      options.env = {
        PATH: pathWith([program, ...programs]),
        SHELL: plainPath(program),
        ...options.env,
      };
    const terminal = outside
      ? new Terminal(user, args ?? [], { program, ...options })
      : new Terminal(user, [options.cli ?? CLI, 'shell', ...(args ?? [program])], options);
    opened.push(terminal);
    if (prompt) await terminal.until(() => terminal.prompts > 0, 'the first prompt');
    return terminal;
  };
}
