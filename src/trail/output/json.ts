// Styles and times in an export: lists of `[offset, value]`, by rising offset in UTF-16 units.
import { RichBuilder, type RichText, TICK_MS, TIME } from './rich-text';
import { applySgr, sgrCodes } from './style';

export interface RichJson {
  /** SGR parameters, such as `1;31`; none for the default style. */
  styles?: [offset: number, codes: string][];
  /** Milliseconds since the command began. */
  times?: [offset: number, ms: number][];
}

/** A style has fewer parameters than fit in this. */
const SGR_CODES = /^[\d;]{0,64}$/;
const MAX_TICKS = 2 ** 31 - 1;

export function richJson({ changes }: RichText): RichJson {
  const json: RichJson = {};
  for (let i = 0; i < changes.length; i += 3) {
    const [offset, ink, paper] = changes.slice(i, i + 3);
    if (ink === TIME) (json.times ??= []).push([offset, paper * TICK_MS]);
    else (json.styles ??= []).push([offset, sgrCodes({ ink, paper })]);
  }
  return json;
}

const pairs = (list: unknown): unknown[][] =>
  Array.isArray(list) ? list.filter((pair): pair is unknown[] => Array.isArray(pair)) : [];

/** What is not well formed is passed over: the text matters more. */
export function richFromJson(text: string, json: { styles?: unknown; times?: unknown }): RichText {
  const changes: [offset: unknown, ink: number, value: number][] = [];
  for (const [offset, codes] of pairs(json.styles)) {
    const style = { ink: 0, paper: 0 };
    if (typeof codes !== 'string' || !SGR_CODES.test(codes)) continue;
    if (applySgr(style, codes.split(';').map(Number)))
      changes.push([offset, style.ink, style.paper]);
  }
  for (const [offset, ms] of pairs(json.times)) {
    const ticks = typeof ms === 'number' ? Math.round(ms / TICK_MS) : -1;
    if (ticks >= 0 && ticks <= MAX_TICKS) changes.push([offset, TIME, ticks]);
  }
  const rich = new RichBuilder();
  const isInText = (change: (typeof changes)[number]): change is [number, number, number] =>
    Number.isInteger(change[0]) &&
    (change[0] as number) >= 0 &&
    (change[0] as number) < text.length;
  for (const change of changes.filter(isInText).sort((a, b) => a[0] - b[0])) rich.change(...change);
  return rich.addText(text).build();
}
