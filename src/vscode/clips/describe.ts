// Clips in words, for the view and the picker.
import { posix } from 'node:path';
import * as vscode from 'vscode';
import { formatBytes, oneLine, visible } from '../../base/format';
import { DOUBT_MINUTES, type ListedClip } from '../../clips/capture/doubtful';
import type { Origin } from '../../clips/content';
import type { ClipSummary } from '../../trail/clips/list';
import { label } from '../shared/plain-text';

const TOOLTIP_LINES = 15;
const TOOLTIP_CHARS = 800;
const MINUTE_MS = 60_000;

/** An imported clip's origin can hold anything, so only what has the right shape is passed on. */
export function originOf(clip: { origin?: object }): Pick<Origin, 'range' | 'language'> & {
  uri?: vscode.Uri;
} {
  const { uri, range, language } = (clip.origin ?? {}) as Record<string, unknown>;
  const isRange =
    Array.isArray(range) && range.length === 4 && range.every((n) => Number.isInteger(n) && n >= 0);
  return {
    uri:
      typeof uri === 'string' && /^[a-z][\w+.-]*:(?!\/{4})/.test(uri)
        ? vscode.Uri.parse(uri)
        : undefined,
    range: isRange ? (range as Origin['range']) : undefined,
    language: typeof language === 'string' ? language : undefined,
  };
}

function place(clip: ClipSummary, name: (uri: vscode.Uri) => string): string | undefined {
  const { uri, range } = originOf(clip);
  return uri && `${name(uri)}${range ? `:${range[0] + 1}` : ''}`;
}

function age(time: number): string {
  const minutes = Math.floor((Date.now() - time) / MINUTE_MS);
  if (minutes < 1) return vscode.l10n.t('now');
  if (minutes < 60) return vscode.l10n.t('{0} min', minutes);
  if (minutes < 24 * 60) return vscode.l10n.t('{0} h', Math.floor(minutes / 60));
  return vscode.l10n.t('{0} d', Math.floor(minutes / 24 / 60));
}

export function title({ preview, type, size }: ClipSummary, width?: number): string {
  if (preview === undefined) return label(`${type} ${formatBytes(size)}`);
  return label(preview, width) || vscode.l10n.t('(blank, {0})', formatBytes(size));
}

/** Nothing for one line; the size for a text too large to count. */
export function lineCount({ lines, preview, size }: ListedClip): string | undefined {
  if (preview === undefined || lines === 1) return undefined;
  return lines
    ? vscode.l10n.t('{0} lines', lines.toLocaleString(vscode.env.language))
    : formatBytes(size);
}

/** What tells apart clips that start alike: their length, origin and age. */
export const facts = (clip: ListedClip): string =>
  label(
    [
      clip.doubt && vscode.l10n.t('not kept'),
      lineCount(clip),
      place(clip, ({ path }) => posix.basename(path)),
      age(clip.position),
    ]
      .filter(Boolean)
      .join(' · '),
  );

export const describeDoubt = ({ doubt }: ListedClip): string | undefined =>
  doubt && vscode.l10n.t('Line {0} looks like a secret: {1}', doubt.line, oneLine(doubt.text));

/** Plain text, so that nothing in a clip is read as Markdown. */
export function tooltip(clip: ListedClip, isCurrent: boolean): string {
  const text = (clip.preview ?? '').replaceAll('\r\n', '\n').trimEnd();
  const start = text.split('\n', TOOLTIP_LINES).join('\n').slice(0, TOOLTIP_CHARS);
  const details = [
    `${clip.type} ${formatBytes(clip.size)}`,
    place(clip, (uri) => vscode.workspace.asRelativePath(uri)),
    new Date(clip.position).toLocaleString(vscode.env.language),
    isCurrent && vscode.l10n.t('on the clipboard'),
  ];
  const parts = [
    start + (start === text ? '' : '…'),
    describeDoubt(clip),
    clip.doubt &&
      vscode.l10n.t('It is not stored. This window holds it for {0} minutes.', DOUBT_MINUTES),
    details.filter(Boolean).join(' · '),
  ];
  return visible(parts.filter(Boolean).join('\n\n'));
}

export const unitName = (unit: number): string =>
  unit === 0 ? vscode.l10n.t('System clipboard') : vscode.l10n.t('Unit {0}', unit);

export const totals = ({ items, size }: { items: number; size: number }): string =>
  items === 1
    ? vscode.l10n.t('1 clip, {0}', formatBytes(size))
    : vscode.l10n.t('{0} clips, {1}', items.toLocaleString(vscode.env.language), formatBytes(size));
