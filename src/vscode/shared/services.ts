import * as vscode from 'vscode';
import { describeError } from '../../base/errors';
import { notice } from './plain-text';
import { SettingsMirror } from './settings-mirror';

/** What every feature is given at activation. */
export class Services implements vscode.Disposable {
  readonly settings: SettingsMirror;
  private channel?: vscode.LogOutputChannel;
  private readonly reported = new Set<string>();

  constructor(readonly context: vscode.ExtensionContext) {
    this.settings = new SettingsMirror(context, (error) => this.reportOnce(error));
  }

  get log(): vscode.LogOutputChannel {
    return (this.channel ??= vscode.window.createOutputChannel('Backtrail', { log: true }));
  }

  /** Registers a command whose failure is logged and shown with its cause. */
  command<A extends unknown[]>(id: string, run: (...args: A) => unknown): vscode.Disposable {
    return vscode.commands.registerCommand(id, async (...args: A) => {
      try {
        await this.settings.ready;
        return await run(...args);
      } catch (error) {
        if (!(error instanceof vscode.CancellationError)) this.report(error);
        return undefined;
      }
    });
  }

  report(error: unknown): void {
    this.log.error(error instanceof Error ? error : String(error));
    void vscode.window.showErrorMessage(notice(describeError(error)));
  }

  /** For work in the background, which would otherwise repeat its complaint. */
  reportOnce(error: unknown): void {
    const message = describeError(error);
    if (!this.reported.has(message)) this.report(error);
    this.reported.add(message);
  }

  /** Starts one feature. If it fails, that is reported and the others go on. */
  start<T extends vscode.Disposable>(
    name: string,
    register: (services: Services) => T,
  ): T | undefined {
    try {
      const feature = register(this);
      this.context.subscriptions.push(feature);
      return feature;
    } catch (error) {
      const message = vscode.l10n.t(
        'Backtrail could not start {0}: {1}',
        name,
        describeError(error),
      );
      this.report(new Error(message, { cause: error }));
      return undefined;
    }
  }

  dispose(): void {
    this.settings.dispose();
    this.channel?.dispose();
  }
}
