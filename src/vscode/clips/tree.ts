import * as vscode from 'vscode';
import type { ListedClip } from '../../clips/capture/doubtful';
import type { Page } from '../../clips/history/browse';
import type { ClipSummary } from '../../trail/clips/list';
import { facts, originOf, title, tooltip } from './describe';
import type { ClipsModel } from './model';

/** More than a tall screen shows. Each "Show More" doubles the list. */
const PAGE_CLIPS = 100;
/** Leaves room for the origin and age in a wide side bar; the tooltip always has them. */
const LABEL_CHARS = 60;
/** Leaves room for the number of lines in a side bar of the usual width. */
const MULTILINE_LABEL_CHARS = 24;

const PINNED = { kind: 'group' } as const;
export type ClipRow = { kind: 'clip'; clip: ListedClip };
export type Row = ClipRow | typeof PINNED | { kind: 'more'; pinned: boolean };

const ICONS: Record<string, string> = { PNG: 'file-media', ILBM: 'file-media', '8SVX': 'unmute' };

function icon({ type, preview, doubt }: ListedClip, isCurrent: boolean): vscode.ThemeIcon {
  if (doubt) return new vscode.ThemeIcon('shield', new vscode.ThemeColor('list.warningForeground'));
  if (isCurrent) return new vscode.ThemeIcon('pass-filled', new vscode.ThemeColor('charts.green'));
  if (preview !== undefined) return new vscode.ThemeIcon('symbol-text');
  return new vscode.ThemeIcon(ICONS[type] ?? 'file-binary', new vscode.ThemeColor('charts.purple'));
}

function clipItem(row: ClipRow, isCurrent: boolean): vscode.TreeItem {
  const { clip } = row;
  const isText = clip.preview !== undefined;
  const highlights: [number, number][] = isText ? [] : [[0, clip.type.length]];
  const traits = [
    isText && 'text',
    originOf(clip).uri && 'origin',
    clip.pinned ? 'pinned' : 'loose',
  ];
  const description = facts(clip);
  const spoken = [title(clip), description, isCurrent && vscode.l10n.t('on the clipboard')];
  return {
    id: String(clip.id),
    label: {
      label: title(clip, isText && clip.lines !== 1 ? MULTILINE_LABEL_CHARS : LABEL_CHARS),
      highlights,
    },
    description,
    tooltip: tooltip(clip, isCurrent),
    iconPath: icon(clip, isCurrent),
    contextValue: clip.doubt ? 'doubtful' : ['clip', ...traits].filter(Boolean).join(' '),
    command: { command: 'backtrail.clips.click', title: '', arguments: [row] },
    accessibilityInformation: { label: spoken.filter(Boolean).join(', ') },
  };
}

/** The rows of the Clips view. Only the pages that were asked for are read. */
export class ClipTree implements vscode.TreeDataProvider<Row>, vscode.Disposable {
  private readonly changed = new vscode.EventEmitter<void>();
  readonly onDidChangeTreeData = this.changed.event;
  private limits = { pinned: PAGE_CLIPS, loose: PAGE_CLIPS };
  private pages?: Promise<[pinned: Page, loose: Page]>;

  constructor(private readonly model: ClipsModel) {}

  refresh(): void {
    this.pages = undefined;
    this.changed.fire();
  }

  showMore(pinned: boolean): void {
    this.limits[pinned ? 'pinned' : 'loose'] *= 2;
    this.refresh();
  }

  showFirstPage(): void {
    this.limits = { pinned: PAGE_CLIPS, loose: PAGE_CLIPS };
    this.pages = undefined;
  }

  /** The clips that have rows, from the top. */
  async clips(): Promise<ClipSummary[]> {
    return (await this.read()).flatMap(({ clips }) => clips);
  }

  async getChildren(parent?: Row): Promise<Row[]> {
    if (!this.model.status || this.model.status.trouble) return [];
    const [pinned, loose] = await this.read();
    const { clips, hasMore } = parent ? pinned : loose;
    return [
      ...(!parent && pinned.clips.length > 0 ? [PINNED] : []),
      ...clips.map((clip): Row => ({ kind: 'clip', clip })),
      ...(hasMore ? [{ kind: 'more', pinned: !!parent } as const] : []),
    ];
  }

  getParent(row: Row): Row | undefined {
    return row.kind === 'clip' && row.clip.pinned ? PINNED : undefined;
  }

  getTreeItem(row: Row): vscode.TreeItem {
    if (row.kind === 'clip') return clipItem(row, row.clip.id === this.model.state.current);
    if (row.kind === 'group')
      return {
        id: 'pinned',
        label: vscode.l10n.t('Pinned'),
        iconPath: new vscode.ThemeIcon('pinned'),
        collapsibleState: vscode.TreeItemCollapsibleState.Expanded,
      };
    return {
      id: `more-${row.pinned}`,
      label: vscode.l10n.t('Show More'),
      iconPath: new vscode.ThemeIcon('ellipsis'),
      command: { command: 'backtrail.clips.click', title: '', arguments: [row] },
    };
  }

  dispose(): void {
    this.changed.dispose();
  }

  private read(): Promise<[Page, Page]> {
    const { worker, unit, doubtful } = this.model;
    return (this.pages ??= Promise.all([
      worker.page(unit, true, this.limits.pinned),
      worker.page(unit, false, this.limits.loose).then(({ clips, hasMore }) => ({
        clips: [...doubtful, ...clips].sort((a, b) => b.position - a.position),
        hasMore,
      })),
    ]));
  }
}
