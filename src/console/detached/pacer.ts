// Flow control for a terminal that has none, as VS Code's Pseudoterminal. Without it a flood queues
// up in front of the screen, and Ctrl-C shows only when all of that is drawn. So the terminal is asked
// for its status (DSR) now and then, and its answers tell how far it has come.

const QUESTION = '\x1b[5n';
const ANSWER = '\x1b[0n';
export const CHARS_PER_QUESTION = 32 * 1024;
const MAX_UNANSWERED = 4;
/**
 * VS Code gathers a command's output for extensions until it pauses for 50 ms. Without such a rest
 * now and then, a whole flood would pile up in the window, and be sent ahead of the next prompt.
 */
export const QUESTIONS_PER_REST = 24;
const REST_MS = 60;
/** A terminal that does not answer must not stop the program for good. */
const ANSWER_TIMEOUT_MS = 5000;

type State = 'text' | 'escape' | 'control' | 'string';

/** ECMA-48, as far as it takes to know where a sequence ends. */
function nextState(state: State, char: string): State {
  if (char === '\x1b') return 'escape';
  if (char === '\x18' || char === '\x1a') return 'text';
  if (state === 'string') return char === '\x07' || char === '\x9c' ? 'text' : 'string';
  if (state === 'control') return char >= '@' ? 'text' : 'control';
  if (char === '[') return 'control';
  if (']PX^_'.includes(char)) return 'string';
  return char < '0' ? 'escape' : 'text';
}

export class Pacer {
  private state: State = 'text';
  private unasked = 0;
  private unanswered = 0;
  private askedSinceRest = 0;
  private timer?: NodeJS.Timeout;

  constructor(private readonly hold: (hold: boolean) => void) {}

  /** The text to write: the same, with a question where one is due and cuts no sequence. */
  output(text: string): string {
    const safe = this.lastSafePlace(text);
    this.unasked += text.length;
    if (this.unasked < CHARS_PER_QUESTION || safe < 0) return text;
    this.unasked = 0;
    this.askedSinceRest++;
    if (++this.unanswered >= MAX_UNANSWERED || this.isRestDue) this.holdFor(ANSWER_TIMEOUT_MS);
    return text.slice(0, safe) + QUESTION + text.slice(safe);
  }

  /** The input without the answers. All answers are alike, so a program that asks too gets its own. */
  input(text: string): string {
    let rest = text;
    while (this.unanswered > 0 && rest.includes(ANSWER)) {
      rest = rest.replace(ANSWER, '');
      this.unanswered--;
      if (!this.isRestDue && this.unanswered < MAX_UNANSWERED) this.hold(false);
      else if (this.unanswered === 0) this.holdFor(REST_MS);
    }
    return rest;
  }

  /** For a terminal that has gone. */
  stop(): void {
    clearTimeout(this.timer);
    this.hold(false);
  }

  private get isRestDue(): boolean {
    return this.askedSinceRest >= QUESTIONS_PER_REST;
  }

  private holdFor(ms: number): void {
    this.hold(true);
    clearTimeout(this.timer);
    this.timer = setTimeout(() => {
      this.askedSinceRest = 0;
      this.hold(false);
    }, ms).unref();
  }

  /** -1 if all of the text is inside one sequence. */
  private lastSafePlace(text: string): number {
    let safe = -1;
    for (let at = 0; ; at++) {
      if (this.state === 'text') {
        at = text.indexOf('\x1b', at);
        if (at < 0) return text.length;
        safe = at;
      }
      if (at >= text.length) return safe;
      this.state = nextState(this.state, text[at]);
    }
  }
}
