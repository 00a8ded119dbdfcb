// Feeds the three sources of copies to the worker, as far as the capture setting allows.
import { randomUUID } from 'node:crypto';
import * as vscode from 'vscode';
import { type CapturePlan, type Place, planCapture, wantsEvents } from '../../clips/capture/plan';
import { type Origin, textContent } from '../../clips/content';
import { cursorLines, isWholeLine } from '../../clips/capture/cursors';
import { type Poll, startPoll } from '../../clips/sources/poll';
import { hasDesktop } from '../../clips/sources/desktop';
import { sizeLimit, tooLarge } from '../../clips/settings';
import type { Sighting } from '../../clips/capture/sightings';
import type { ClipsModel } from './model';

export const thisPlace = (): Place => ({
  desktop: vscode.env.uiKind === vscode.UIKind.Desktop,
  remote: vscode.env.remoteName !== undefined,
  watchable: hasDesktop(),
});

export function originIn(
  { uri, languageId }: vscode.TextDocument,
  selections: readonly vscode.Range[],
  text: string,
): Origin {
  const ranges = selections.map(({ start, end }): NonNullable<Origin['range']> => [
    start.line,
    start.character,
    end.line,
    end.character,
  ]);
  return {
    uri: uri.toString(),
    path: uri.fsPath,
    range: ranges[0],
    language: languageId,
    cursorLines: cursorLines(text, ranges),
    wholeLine: isWholeLine(text, ranges) || undefined,
  };
}

/** What a copy of one selection took. After a cut nothing is selected, and its range holds other text. */
function stillSelected(document: vscode.TextDocument, ranges: readonly vscode.Range[]): string {
  const editor = vscode.window.activeTextEditor;
  const isSelected =
    editor?.document === document && ranges.length === 1 && editor.selection.isEqual(ranges[0]);
  return isSelected ? document.getText(ranges[0]) : '';
}

const hasSameLines = (a: string, b: string): boolean =>
  a.replaceAll('\r', '') === b.replaceAll('\r', '');

export class Capture implements vscode.Disposable {
  private readonly parts: vscode.Disposable;
  private sent = { watches: false, options: '' };
  private poll?: Poll;
  private hadFocus = vscode.window.state.focused;

  constructor(
    private readonly model: ClipsModel,
    private readonly place: Place,
  ) {
    // With no paste types and no edits to give, the provider has no part in pasting.
    const provider: vscode.DocumentPasteEditProvider = {
      prepareDocumentPaste: (document, ranges) =>
        void this.onEditorCopy(document, ranges).catch(model.report),
    };
    this.parts = vscode.Disposable.from(
      vscode.languages.registerDocumentPasteEditProvider('*', provider, {
        providedPasteEditKinds: [],
      }),
      model.onDidChange(() => this.update()),
      vscode.window.onDidChangeActiveTextEditor(() => this.update()),
      vscode.window.onDidChangeWindowState(({ focused }) => this.onFocus(focused)),
    );
  }

  /** Undefined while it is not yet known whether there are events. */
  get plan(): CapturePlan | undefined {
    const { settings, hasEvents, hasConsent, isReady } = this.model;
    const wanted = wantsEvents(settings.capture, this.place);
    if (!isReady || (wanted && hasEvents === undefined)) return undefined;
    return planCapture(settings.capture, { ...this.place, hasConsent }, wanted && !!hasEvents);
  }

  dispose(): void {
    this.poll?.stop();
    this.parts.dispose();
  }

  /** A copy made while an excluded file is in front is taken to come from it. */
  private get fileInFront(): string | undefined {
    const editor = vscode.window.state.focused ? vscode.window.activeTextEditor : undefined;
    return editor?.document.uri.fsPath;
  }

  private update(): void {
    const { model, plan } = this;
    if (!model.isReady) return;
    const watches = !model.hasQuit && wantsEvents(model.settings.capture, this.place);
    const keep = !model.hasQuit && (plan?.mode === 'system' || vscode.window.state.focused);
    const options = { keep, file: this.fileInFront };
    if (watches && JSON.stringify(options) !== this.sent.options) {
      this.sent.options = JSON.stringify(options);
      model.worker.setChangeOptions(options).catch(model.report);
    }
    if (watches !== this.sent.watches)
      model.worker.watchClipboard(watches).catch((error: unknown) => {
        // The worker has died, and the next update starts the watch in a new one.
        this.sent = { watches: false, options: '' };
        model.report(error);
      });
    this.sent.watches = watches;

    if (keep && plan?.source === 'poll') this.poll ??= this.startPoll();
    else {
      this.poll?.stop();
      this.poll = undefined;
    }
  }

  private startPoll(): Poll {
    return startPoll({
      read: () => vscode.env.clipboard.readText(),
      onText: (text, isFirst) =>
        isFirst || !text
          ? this.noteClipboardText(text)
          : this.record(text, { source: 'poll', at: Date.now() }, this.fileInFront),
      onError: this.model.report,
    });
  }

  private onFocus(focused: boolean): void {
    if (focused === this.hadFocus) return;
    this.hadFocus = focused;
    const { model, plan, place } = this;
    // A copy just before a switch to another program falls between two looks of the poll.
    if (!focused && plan?.mode === 'window') this.poll?.stop(true);
    this.update();
    // With no source for other programs' copies, the mark is put right on coming back from them.
    // That would hand the clipboard to a remote host, so it needs the same yes as capture.
    const mayRead = place.desktop && (!place.remote || model.hasConsent);
    if (focused && mayRead && plan && !plan.source && !model.hasQuit)
      Promise.resolve(vscode.env.clipboard.readText())
        .then((text) => this.noteClipboardText(text))
        .catch(model.report);
  }

  private noteClipboardText(text: string): Promise<void> {
    const { worker, settings } = this.model;
    // No clip matches a text over the limit, and neither does the start of that text.
    return worker.noteClipboardText(text.slice(0, sizeLimit(settings) + 1));
  }

  private async onEditorCopy(
    document: vscode.TextDocument,
    ranges: readonly vscode.Range[],
  ): Promise<void> {
    if (this.model.hasQuit) return;
    const sighting: Sighting = { source: 'editor', stamp: randomUUID(), at: Date.now() };
    const limit = sizeLimit(this.model.settings);
    const size = ranges.reduce(
      (sum, { start, end }) => sum + document.offsetAt(end) - document.offsetAt(start),
      0,
    );
    if (size > limit) {
      await this.model.worker.recordSkip(sighting, tooLarge(size, limit));
      return undefined;
    }
    // The data transfer is empty, and a busy extension host may find a later copy on the clipboard.
    const selected = stillSelected(document, ranges);
    const onClipboard = await vscode.env.clipboard.readText();
    const text = !selected || hasSameLines(selected, onClipboard) ? onClipboard : selected;
    await this.model.services.settings.ready;
    if (text)
      await this.record(text, sighting, document.uri.fsPath, () =>
        originIn(document, ranges, text),
      );
  }

  private record(
    text: string,
    sighting: Sighting,
    file?: string,
    origin?: () => Origin,
  ): Promise<unknown> {
    const { worker, settings } = this.model;
    const limit = sizeLimit(settings);
    // A text has at least as many bytes as characters, so a huge one need not cross threads.
    if (text.length > limit) return worker.recordSkip(sighting, tooLarge(text.length, limit));
    return worker.recordCopy({ ...sighting, content: textContent(text), file, origin: origin?.() });
  }
}
