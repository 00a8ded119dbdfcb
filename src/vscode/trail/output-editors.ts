// What an editor shows besides an output's text: its colours, its times, a heading, and new lines
// while the command runs. None of it is text, so line numbers stay those of `backtrail show`.
import * as vscode from 'vscode';
import { lineTime } from '../../trail/commands/describe';
import type { Command } from '../../trail/commands/list';
import type { RichLine } from '../../trail/output/rich-text';
import { label } from '../shared/plain-text';
import { decorationFor } from './output-colors';
import type { TrailClient } from './trail-client';
import { duration, joinFacts, moment, shortPath, trouble } from './wording';

const FOLLOW_POLL_MS = 400;
/** An output can have a million styled stretches, so only these lines around those in sight get theirs. */
const MARGIN_LINES = 200;
const MAX_PAINTED_STRETCHES = 20_000;
/** Each is a rule in the window's style sheet. */
const MAX_STYLES = 256;
const HEADING_CHARS = 100;

interface Paint {
  /** The lines that have their decorations. */
  from: number;
  to: number;
  types: Map<string, vscode.TextEditorDecorationType>;
}

const lastLineInSight = (editor: vscode.TextEditor): number =>
  editor.visibleRanges.at(-1)?.end.line ?? 0;

export class OutputEditors implements vscode.CodeLensProvider, vscode.Disposable {
  private readonly headingsChanged = new vscode.EventEmitter<void>();
  readonly onDidChangeCodeLenses = this.headingsChanged.event;
  private readonly paints = new Map<vscode.TextEditor, Paint>();
  /** The revision that each open document shows, until its command has ended. */
  private readonly following = new Map<vscode.TextDocument, string | undefined>();
  private readonly atEnd = new WeakSet<vscode.TextEditor>();
  private readonly registrations: vscode.Disposable;
  private timeType?: vscode.TextEditorDecorationType;
  private timer?: NodeJS.Timeout;

  constructor(
    private readonly trail: TrailClient,
    private readonly scheme: string,
    private readonly reload: (uri: vscode.Uri) => void,
    private readonly report: (error: unknown) => void,
  ) {
    this.registrations = vscode.Disposable.from(
      this.headingsChanged,
      vscode.languages.registerCodeLensProvider({ scheme }, this),
      vscode.window.onDidChangeVisibleTextEditors(() => this.paintAll()),
      vscode.window.onDidChangeActiveColorTheme(() => this.paintAll(true)),
      vscode.window.onDidChangeTextEditorVisibleRanges(({ textEditor }) =>
        this.scrolled(textEditor),
      ),
      vscode.workspace.onDidChangeTextDocument(({ document }) => this.grew(document)),
    );
  }

  async provideCodeLenses({ uri }: vscode.TextDocument): Promise<vscode.CodeLens[]> {
    const command = uri.query ? await this.trail.quick.command(Number(uri.query)) : undefined;
    if (!command) return [];
    const { timed, at, cwd, branch, exitCode } = command;
    const status = trouble(command) ?? (exitCode === 0 && vscode.l10n.t('exit {0}', 0));
    const facts = joinFacts(
      status,
      duration(command),
      timed && moment(at),
      cwd && shortPath(cwd),
      branch,
    );
    const times = this.timeType ? vscode.l10n.t('Hide Times') : vscode.l10n.t('Show Times');
    return [
      { title: label(`$ ${command.command}`, HEADING_CHARS), command: '' },
      { title: label(facts), command: '' },
      { title: times, command: 'backtrail.trail.toggleTimes' },
    ].map((action) => new vscode.CodeLens(new vscode.Range(0, 0, 0, 0), action));
  }

  toggleTimes(): void {
    const shown = this.timeType;
    shown?.dispose();
    const before = {
      color: new vscode.ThemeColor('editorLineNumber.foreground'),
      margin: '0 2ch 0 0',
    };
    this.timeType = shown ? undefined : vscode.window.createTextEditorDecorationType({ before });
    this.headingsChanged.fire();
    this.paintAll();
  }

  dispose(): void {
    clearTimeout(this.timer);
    for (const editor of this.paints.keys()) this.unpaint(editor);
    this.timeType?.dispose();
    this.registrations.dispose();
  }

  private get editors(): vscode.TextEditor[] {
    return vscode.window.visibleTextEditors.filter(
      ({ document: { uri } }) => uri.scheme === this.scheme && uri.query,
    );
  }

  private paintAll(isNewTheme = false): void {
    const { editors } = this;
    for (const editor of this.paints.keys())
      if (isNewTheme || !editors.includes(editor)) this.unpaint(editor);
    this.following.clear();
    for (const editor of editors) {
      this.following.set(editor.document, undefined);
      this.paint(editor).catch(this.report);
    }
    this.followSoon();
  }

  private unpaint(editor: vscode.TextEditor): void {
    for (const type of this.paints.get(editor)?.types.values() ?? []) type.dispose();
    this.paints.delete(editor);
  }

  private scrolled(editor: vscode.TextEditor): void {
    const paint = this.paints.get(editor);
    const first = editor.visibleRanges[0]?.start.line ?? 0;
    if (paint && (first < paint.from || lastLineInSight(editor) >= paint.to))
      this.paint(editor).catch(this.report);
  }

  private grew(document: vscode.TextDocument): void {
    if (document.uri.scheme !== this.scheme) return;
    for (const editor of this.editors.filter((each) => each.document === document)) {
      const end = document.lineAt(document.lineCount - 1).range;
      if (this.atEnd.has(editor)) editor.revealRange(end);
      this.paint(editor).catch(this.report);
    }
  }

  private followSoon(): void {
    if (this.following.size === 0) return;
    this.timer ??= setTimeout(() => {
      this.follow()
        .catch((error: unknown) => {
          this.following.clear();
          this.report(error);
        })
        .finally(() => {
          this.timer = undefined;
          this.followSoon();
        });
    }, FOLLOW_POLL_MS);
  }

  private async follow(): Promise<void> {
    for (const [document, shown] of this.following) {
      const { isRunning, revision } = await this.trail.quick.progress(Number(document.uri.query));
      this.following.set(document, revision);
      if (!isRunning) {
        this.following.delete(document);
        this.headingsChanged.fire();
      }
      if (revision === shown) continue;
      // Like a terminal, it moves on only for a reader who is at the end.
      for (const editor of this.editors.filter((each) => each.document === document)) {
        if (lastLineInSight(editor) >= document.lineCount - 2) this.atEnd.add(editor);
        else this.atEnd.delete(editor);
      }
      this.reload(document.uri);
    }
  }

  private async paint(editor: vscode.TextEditor): Promise<void> {
    const from = Math.max(0, (editor.visibleRanges[0]?.start.line ?? 0) - MARGIN_LINES);
    const to = lastLineInSight(editor) + MARGIN_LINES;
    const paint: Paint = {
      from,
      to,
      types: this.paints.get(editor)?.types ?? new Map<string, never>(),
    };
    this.paints.set(editor, paint);
    const id = Number(editor.document.uri.query);
    const [command, lines] = await Promise.all([
      this.trail.quick.command(id),
      this.trail.quick.richLines(id, from, to - from),
    ]);
    if (!command || this.paints.get(editor) !== paint) return;
    paintStyles(editor, paint, lines);
    if (this.timeType) editor.setDecorations(this.timeType, timesOf(command, from, lines));
  }
}

function paintStyles(editor: vscode.TextEditor, { from, types }: Paint, lines: RichLine[]): void {
  const stretches = lines
    .flatMap(({ styled }, i) => styled.map((stretch) => ({ ...stretch, line: from + i })))
    .slice(0, MAX_PAINTED_STRETCHES);
  const ranges = new Map<string, vscode.Range[]>();
  for (const { line, start, end, ink, paper } of stretches) {
    const key = `${ink} ${paper}`;
    if (!ranges.has(key) && ranges.size === MAX_STYLES) continue;
    if (!ranges.has(key)) ranges.set(key, []);
    if (!types.has(key))
      types.set(key, vscode.window.createTextEditorDecorationType(decorationFor({ ink, paper })));
    ranges.get(key)!.push(new vscode.Range(line, start, line, end));
  }
  for (const [key, type] of types) {
    if (ranges.has(key)) {
      editor.setDecorations(type, ranges.get(key)!);
    } else {
      type.dispose();
      types.delete(key);
    }
  }
}

const timesOf = (command: Command, from: number, lines: RichLine[]): vscode.DecorationOptions[] =>
  lines.map(({ ticks }, i) => ({
    range: new vscode.Range(from + i, 0, from + i, 0),
    // Plain blanks would collapse.
    renderOptions: { before: { contentText: lineTime(command, ticks).replaceAll(' ', '\u00a0') } },
  }));
