// Masks output that arrives in pieces. Text that could yet become part of a secret waits in memory.
import { SECRET_CONTEXT_CHARS } from '../privacy/hold-back';
import type { Privacy } from '../privacy/privacy';
import { MASK } from '../privacy/secrets';
import { joinRich, plainText, replaceSpans, RichCursor, type RichText } from './rich-text';

/** Of a line that never ends, so much waits: twice the longest secret that is looked for. */
const MAX_HELD_CHARS = 64 * 1024;
const EMPTY = plainText('');

export class StreamMask {
  /** The end of what has been let through, as it was before masking. */
  private context = '';
  private held = EMPTY;

  constructor(public privacy: Privacy) {}

  /** Takes more output, and returns what may be stored now. */
  push(more: RichText): RichText {
    const { ready, context, held } = this.split(more, false);
    [this.context, this.held] = [context, held];
    return ready;
  }

  /** What `push` would return, for text that may yet be drawn over. */
  preview(draft: RichText): RichText {
    return this.split(draft, false).ready;
  }

  /** The output is complete. Returns the rest. */
  end(): RichText {
    const { ready } = this.split(EMPTY, true);
    [this.context, this.held] = ['', EMPTY];
    return ready;
  }

  /** What follows will never be seen, so what waits for it is dropped. Returns its bytes. */
  cut(): number {
    const bytes = Buffer.byteLength(this.held.text);
    [this.context, this.held] = ['', EMPTY];
    return bytes;
  }

  private split(
    more: RichText,
    isComplete: boolean,
  ): { ready: RichText; context: string; held: RichText } {
    const pending = joinRich(this.held, more);
    const text = this.context + pending.text;
    const start = this.context.length;
    const earliest = text.length - MAX_HELD_CHARS;
    let cut = isComplete ? text.length : Math.max(start, this.privacy.holdFrom(text));
    if (cut < earliest) cut = wordEnd(text, earliest + MAX_HELD_CHARS / 2);
    if (cut === start) return { ready: EMPTY, context: this.context, held: pending };

    const spans = this.privacy.outputSpans(text).filter(([, end]) => end > start);
    const across = spans.find(([from, to]) => from < cut && to > cut);
    if (across) cut = across[0] >= Math.max(start, earliest) ? across[0] : across[1];
    const cursor = new RichCursor(pending);
    const ready = replaceSpans(
      cut === text.length ? pending : cursor.take(cut - start),
      spans
        .filter(([from]) => from < cut)
        .map(([from, to]) => [Math.max(0, from - start), to - start]),
      MASK,
    );
    return {
      ready,
      context: text.slice(Math.max(0, cut - SECRET_CONTEXT_CHARS), cut),
      held: cut === text.length ? EMPTY : cursor.take(pending.text.length),
    };
  }
}

/** After a blank shortly before `at`, else there, but never inside a character. */
function wordEnd(text: string, at: number): number {
  const from = at - SECRET_CONTEXT_CHARS;
  const blank = text.slice(from, at).lastIndexOf(' ');
  if (blank >= 0) return from + blank + 1;
  return /[\udc00-\udfff]/.test(text[at]) ? at - 1 : at;
}

/** Masks a whole output. */
export const maskRich = (rich: RichText, privacy: Privacy): RichText =>
  replaceSpans(rich, privacy.outputSpans(rich.text), MASK);
