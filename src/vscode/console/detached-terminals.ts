// The console on Windows, where VS Code's runtime has no console input and so cannot be a terminal's
// process. A Pseudoterminal stands in front of a relay that outlives the window.
import { existsSync } from 'node:fs';
import { homedir } from 'node:os';
import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { visible } from '../../base/format';
import { isWindows } from '../../base/system';
import {
  Attachment,
  isWaiting,
  type RelayHandle,
  startRelay,
} from '../../console/detached/attachment';
import { nonceOf } from '../../console/detached/identity';
import type { Size } from '../../console/relay/ends';
import { readConsoleSettings } from '../../console/settings';
import { chooseProgram } from '../../console/shells/launch';
import { shellOfProgram } from '../../console/shells/table';
import type { Services } from '../shared/services';

/** The variable brings this way to other systems, for the tests. */
export const USES_DETACHED_RELAY = isWindows || !!process.env.BACKTRAIL_DETACHED_RELAY;

const STATE_KEY = 'console.detachedRelays';
/** The extension host's own, which would mislead programs such as `code`. */
const HOST_VARIABLES = /^(ELECTRON_|VSCODE_(?!PORTABLE$|IPC_HOOK_CLI$))/;

/** As VS Code's own terminals get it, but for what other extensions add, which cannot be read. */
function terminalEnvironment(): NodeJS.ProcessEnv {
  const env: NodeJS.ProcessEnv = Object.fromEntries(
    Object.entries(process.env).filter(([name]) => !HOST_VARIABLES.test(name)),
  );
  const settings = vscode.workspace.getConfiguration('terminal.integrated.env');
  const added = settings.inspect<Record<string, string | null>>('windows')?.globalValue ?? {};
  for (const [name, value] of Object.entries(added)) {
    const known = Object.keys(env).find((each) => each.toUpperCase() === name.toUpperCase());
    env[known ?? name] = value?.replace(
      /\$\{env:([^}]+)\}/g,
      (_, other: string) => process.env[other] ?? '',
    );
  }
  return {
    ...env,
    TERM: 'xterm-256color',
    COLORTERM: 'truecolor',
    TERM_PROGRAM: 'vscode',
    TERM_PROGRAM_VERSION: vscode.version,
  };
}

/** Unless the settings name a shell: that of VS Code's own terminals, if it can be recorded. */
function shellWords(): string[] {
  const settings = readConsoleSettings();
  const shell = settings.shell || (shellOfProgram(vscode.env.shell) ? vscode.env.shell : '');
  const { file, args } = chooseProgram([], { ...settings, shell });
  return [file, ...args];
}

class RelayTerminal implements vscode.Pseudoterminal {
  private readonly written = new vscode.EventEmitter<string>();
  private readonly closed = new vscode.EventEmitter<number | void>();
  readonly onDidWrite = this.written.event;
  readonly onDidClose = this.closed.event;
  private size: Size = { columns: 80, rows: 24 };
  private opened!: () => void;
  /** What is asked of it before it has come waits here, in order. */
  private readonly attachment: Promise<Attachment | undefined>;
  private hasFailed = false;

  constructor(readonly relay: RelayHandle) {
    this.attachment = new Promise<void>((resolve) => (this.opened = resolve)).then(() =>
      this.attach(),
    );
  }

  get relayPid(): number {
    return this.relay.pid;
  }

  open(size?: Size): void {
    if (size) this.size = { columns: size.columns, rows: size.rows };
    this.opened();
  }

  handleInput(keys: string): void {
    if (this.hasFailed) this.closed.fire();
    else this.use((attachment) => attachment.input(keys));
  }

  setDimensions({ columns, rows }: Size): void {
    this.size = { columns, rows };
    this.use((attachment) => attachment.resize({ columns, rows }));
  }

  /** VS Code calls this for Reload Window too, and gives the reason only with `onDidCloseTerminal`. */
  close(): void {}

  use(action: (attachment: Attachment) => void): void {
    void this.attachment.then((attachment) => attachment && action(attachment));
  }

  private async attach(): Promise<Attachment | undefined> {
    try {
      return await Attachment.open(this.relay, this.size, {
        output: (text) => this.written.fire(text),
        ended: (exitCode) => {
          if (exitCode === undefined) this.fail(vscode.l10n.t('The console has ended.'));
          else this.closed.fire(exitCode);
        },
      });
    } catch (error) {
      this.fail(describeError(error));
      return undefined;
    }
  }

  private fail(message: string): void {
    this.hasFailed = true;
    const advice = vscode.l10n.t('Any key closes this terminal.');
    this.written.fire(`\r\nbacktrail: ${visible(message)} ${advice}\r\n`);
  }
}

export class DetachedTerminals implements vscode.Disposable {
  private readonly terminals = new Set<RelayTerminal>();
  private readonly closing = vscode.window.onDidCloseTerminal((terminal) => this.onClose(terminal));

  constructor(
    private readonly services: Services,
    private readonly name: string,
  ) {
    this.reattach().catch((error) => services.report(error));
  }

  async start(cwd?: string): Promise<vscode.ExtensionTerminalOptions> {
    const paths = [cwd, vscode.workspace.workspaceFolders?.[0]?.uri.fsPath];
    const folder = paths.find((path) => path && existsSync(path)) ?? homedir();
    return this.optionsFor(
      await startRelay({ words: shellWords(), cwd: folder, env: terminalEnvironment() }),
    );
  }

  dispose(): void {
    this.closing.dispose();
    for (const terminal of this.terminals) terminal.use((attachment) => attachment.detach());
  }

  /** Gives each relay that this window has left running a terminal again. */
  private async reattach(): Promise<void> {
    for (const relay of this.services.context.workspaceState.get<RelayHandle[]>(STATE_KEY, [])) {
      if (await isWaiting(relay)) vscode.window.createTerminal(this.optionsFor(relay)).show(true);
    }
  }

  private optionsFor(relay: RelayHandle): vscode.ExtensionTerminalOptions {
    const pty = new RelayTerminal(relay);
    this.terminals.add(pty);
    this.remember();
    // Newer versions of VS Code then trust the shell's marks.
    const signed = { shellIntegrationNonce: nonceOf(relay.id) };
    return {
      ...signed,
      name: this.name,
      iconPath: new vscode.ThemeIcon('history'),
      pty,
      isTransient: true,
    };
  }

  private onClose({ creationOptions, exitStatus }: vscode.Terminal): void {
    const { pty } = creationOptions as vscode.ExtensionTerminalOptions;
    if (
      !(pty instanceof RelayTerminal) ||
      exitStatus?.reason === vscode.TerminalExitReason.Shutdown
    )
      return;
    pty.use((attachment) => attachment.hangUp());
    this.terminals.delete(pty);
    this.remember();
  }

  private remember(): void {
    const relays = [...this.terminals].map(({ relay }) => relay);
    void this.services.context.workspaceState.update(STATE_KEY, relays);
  }
}
