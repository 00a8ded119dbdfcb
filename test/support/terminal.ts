// A terminal for tests: a real pty, drawn by the emulator that VS Code uses.
import { Terminal as Emulator } from '@xterm/headless';
import * as pty from 'node-pty';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { needs } from './needs';
import { CLI, jsonLines, sandbox } from './sandbox';
import { until } from './until';

export const SHELLS = ['bash', 'zsh', 'fish'];

const RC = {
  bash: ['.bashrc', "PS1='% '; HISTCONTROL=ignoreboth"],
  zsh: ['.zshrc', "PS1='%% '; HISTFILE=~/.zsh_history; HISTSIZE=1000; SAVEHIST=1000"],
  fish: [
    '.config/fish/config.fish',
    "set fish_greeting; set fish_autosuggestion_enabled 0; function fish_prompt; echo '% '; end",
  ],
};
/** With this folder, fish does not start a background job that reads every manual page. */
const FISH_IS_SET_UP = { '.local/share/fish/generated_completions/.keep': '' };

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
    return this.bytes.toString('latin1').match(/633;P;BacktrailPrompt=[^]*?633;B;/g)?.length ?? 0;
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
    const commands = jsonLines((await this.user.cli(['log', '--json'])).stdout);
    for (const command of commands)
      command.output = (await this.user.cli(['show', String(command.id)])).stdout;
    return commands;
  }
}

/** Gives the enclosing `describe` a way to open consoles, which are closed after each test. */
export function useConsoles(defaultShell = 'bash') {
  const opened = [];
  before(function () {
    needs(this, defaultShell);
  });
  afterEach(() => Promise.all(opened.splice(0).map((terminal) => terminal.close())));

  return async function open({
    rc = '',
    files = {},
    args = [defaultShell],
    user = undefined,
    settings = undefined,
    prompt = true,
    ...options
  } = {}) {
    const [rcFile, rcText] = RC[defaultShell];
    user ??= sandbox({ ...FISH_IS_SET_UP, [rcFile]: `${rcText}\n${rc}\n`, ...files });
    if (settings) user.settings(settings);
    const terminal = new Terminal(user, [options.cli ?? CLI, 'shell', ...args], options);
    opened.push(terminal);
    if (prompt) await terminal.until(() => terminal.prompts > 0, 'the first prompt');
    return terminal;
  };
}
