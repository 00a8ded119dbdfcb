import { setTimeout as pause } from 'node:timers/promises';
import * as vscode from 'vscode';
import { type ConsoleClient, findConsole } from '../../console/client';
import type { ConsoleStatus } from '../../console/protocol';
import { isConsole, processOf } from '../shared/terminals';
import type { Profile } from './profile';

export interface OpenConsole {
  terminal: vscode.Terminal;
  client: ConsoleClient;
  status: ConsoleStatus;
}

/** A new console's socket is there within a fraction of a second; this allows for a slow machine. */
const START_TIMEOUT_MS = 20_000;
const START_POLL_MS = 50;

/** The consoles in this window's terminals, and their status as it changes. */
export class Consoles implements vscode.Disposable {
  private readonly open = new Map<vscode.Terminal, OpenConsole>();
  private readonly connecting = new Map<vscode.Terminal, Promise<OpenConsole | undefined>>();
  private readonly changed = new vscode.EventEmitter<void>();
  private readonly disposed = new AbortController();
  private readonly listeners: vscode.Disposable;
  readonly onDidChange = this.changed.event;

  constructor(private readonly profile: Profile) {
    const { window } = vscode;
    this.listeners = vscode.Disposable.from(
      this.changed,
      window.onDidOpenTerminal((terminal) => this.connect(terminal)),
      window.onDidChangeActiveTerminal(() => this.changed.fire()),
      window.onDidChangeTerminalShellIntegration(({ terminal }) => this.connect(terminal)),
      // `backtrail shell`, typed in an ordinary terminal, shows itself when its first command starts.
      window.onDidStartTerminalShellExecution(({ terminal }) => this.connect(terminal)),
    );
    for (const terminal of window.terminals) void this.connect(terminal);
  }

  get all(): OpenConsole[] {
    return [...this.open.values()];
  }

  /** The console in the active terminal. */
  get active(): OpenConsole | undefined {
    return vscode.window.activeTerminal && this.open.get(vscode.window.activeTerminal);
  }

  /** The console that a command means: the active one, else the newest. With none, offers to open one. */
  async need(): Promise<OpenConsole> {
    const { activeTerminal } = vscode.window;
    const found = (activeTerminal && (await this.connect(activeTerminal))) ?? this.all.at(-1);
    if (found) return found;
    const offer = vscode.l10n.t('Open a Backtrail Terminal');
    const answer = await vscode.window.showInformationMessage(
      vscode.l10n.t('No Backtrail terminal is open.'),
      offer,
    );
    if (answer === offer) await this.profile.open();
    throw new vscode.CancellationError();
  }

  /** Undefined if it ends, or does not answer. */
  async openNew(cwd?: string): Promise<OpenConsole | undefined> {
    return this.connect(await this.profile.open(cwd));
  }

  dispose(): void {
    this.disposed.abort();
    this.listeners.dispose();
  }

  private async connect(terminal: vscode.Terminal): Promise<OpenConsole | undefined> {
    if (this.open.has(terminal)) return this.open.get(terminal);
    if (!this.connecting.has(terminal)) {
      const found = this.find(terminal).catch(() => undefined);
      this.connecting.set(
        terminal,
        found.finally(() => this.connecting.delete(terminal)),
      );
    }
    return this.connecting.get(terminal);
  }

  private async find(terminal: vscode.Terminal): Promise<OpenConsole | undefined> {
    const pid = await processOf(terminal);
    if (pid === undefined || pid < 0) return undefined;
    const deadline = Date.now() + (isConsole(terminal) ? START_TIMEOUT_MS : 0);
    let client: ConsoleClient | undefined;
    while (!(client = await findConsole(pid, this.disposed.signal))) {
      if (Date.now() >= deadline || terminal.exitStatus) return undefined;
      await pause(START_POLL_MS);
    }
    const found = { terminal, client, status: await client.status() };
    void this.follow(found);
    return found;
  }

  private async follow(entry: OpenConsole): Promise<void> {
    this.open.set(entry.terminal, entry);
    try {
      for (;;) {
        this.changed.fire();
        entry.status = await entry.client.status(entry.status);
      }
    } catch {
      // The console has ended.
      this.open.delete(entry.terminal);
      this.changed.fire();
    }
  }
}
