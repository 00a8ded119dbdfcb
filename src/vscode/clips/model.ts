import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { connectWorker, type Remote, type WorkerClient } from '../../base/worker';
import type { ClipsWorker, Host } from '../../clips/clips-worker';
import type { ClipWindow } from '../../clips/actions/session';
import { CLIPS_DEFAULTS, type ClipSettings, clipSettings } from '../../clips/settings';
import type { Status } from '../../clips/history/status';
import { isUnit } from '../../trail/clips/unit-numbers';
import { type UnitState, unusedUnit } from '../../trail/clips/units';
import { notice } from '../shared/plain-text';
import type { Services } from '../shared/services';
import { ownSetting } from '../shared/settings-mirror';

/** What this window knows of the clips. Everything else reads it, and hears when it changes. */
export class ClipsModel implements vscode.Disposable {
  settings: ClipSettings = CLIPS_DEFAULTS;
  status?: Status;
  /** The unit that the view, the picker and the clipboard commands act on. */
  unit = 0;
  /** Whether the system's clipboard events arrive; undefined until the first try has ended. */
  hasEvents?: boolean;
  /** Whether this remote host may store copies made outside its editors; undefined until asked. */
  hasConsent?: boolean;
  /** A script's Quit has stopped capture and closed the port. */
  hasQuit = false;
  /** False until the settings have been read. */
  isReady = false;

  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChange = this.changed.event;
  private client?: WorkerClient<ClipsWorker>;
  private window?: ClipWindow;
  private isDisposed = false;

  constructor(readonly services: Services) {}

  get worker(): Remote<ClipsWorker> {
    if (this.isDisposed) throw new vscode.CancellationError();
    return (this.client ??= this.connect()).api;
  }

  get state(): UnitState {
    return this.status?.units.find(({ unit }) => unit === this.unit) ?? unusedUnit(this.unit);
  }

  /** The copies that look like secrets, if the unit in view is the system clipboard. */
  get doubtful(): Status['doubtful'] {
    return (this.unit === 0 && this.status?.doubtful) || [];
  }

  serve(window: ClipWindow): void {
    this.window = window;
  }

  /** A thread of its own for long work, so that capture goes on beside it. */
  async inBackground<T>(work: (worker: Remote<ClipsWorker>) => Promise<T>): Promise<T> {
    const client = this.connect({ onStatus: () => undefined });
    return work(client.api).finally(() => client.dispose());
  }

  loadSettings(): void {
    // Another editor's choice must not widen what this one captures.
    const settings = { ...clipSettings(), capture: ownSetting<string>('backtrail.clips.capture')! };
    const isNewUnit = settings.unit !== this.settings.unit && isUnit(settings.unit);
    this.update({ settings, isReady: true, unit: isNewUnit ? settings.unit : this.unit });
  }

  update(
    changes: Partial<
      Pick<
        this,
        'settings' | 'status' | 'unit' | 'hasEvents' | 'hasConsent' | 'hasQuit' | 'isReady'
      >
    >,
  ): void {
    Object.assign(this, changes);
    this.changed.fire();
  }

  /** Registers `backtrail.clips.NAME`. Its failure goes only to the log if the user wants silence. */
  command<A extends unknown[]>(name: string, run: (...args: A) => unknown): vscode.Disposable {
    return this.services.command(`backtrail.clips.${name}`, async (...args: A) => {
      try {
        return await run(...args);
      } catch (error) {
        if (!this.settings.silent) throw error;
        return this.report(error);
      }
    });
  }

  /** For failures in the background. */
  readonly report = (error: unknown): void => {
    if (this.isDisposed) return;
    if (this.settings.silent) this.services.log.error(describeError(error));
    else this.services.reportOnce(error);
  };

  warn(message: string): void {
    if (this.settings.silent) this.services.log.warn(message);
    else void vscode.window.showWarningMessage(notice(message));
  }

  dispose(): void {
    this.isDisposed = true;
    this.client?.dispose();
    this.changed.dispose();
  }

  private connect(overrides: Partial<Host> = {}): WorkerClient<ClipsWorker> {
    const host: Host = {
      ...this.window!,
      onCopy: () => undefined,
      onStatus: (status) => this.update({ status }),
      onEvents: (hasEvents, detail) => {
        if (hasEvents === this.hasEvents) return;
        if (!hasEvents) this.services.log.warn(detail);
        this.update({ hasEvents });
      },
      onWarning: (message) => this.warn(message),
      onError: (message) => this.report(new Error(message)),
      ...overrides,
    };
    return connectWorker<ClipsWorker>('clips-worker', host);
  }
}
