import type { HistoryAnswer } from '../history/entries';
import type { Relay } from './relay';

/** The shell starts a process and lists its whole history, which is slow only on a stalled machine. */
const ANSWER_TIMEOUT_MS = 20_000;

/** Carries the palette's `history` commands to the shell, which alone has the list, and back. */
export class HistoryRequests {
  private open?: { args: string[]; answer(answer: HistoryAnswer): void };

  constructor(private readonly relay: Relay) {}

  async ask(args: string[]): Promise<HistoryAnswer> {
    const dialect = this.relay.shells.current?.history;
    if (!dialect) throw new Error("Backtrail cannot reach this shell's history.");
    if (!this.relay.activity.atPrompt || this.open)
      throw new Error('The console is busy. Try again at its prompt.');
    let timer: NodeJS.Timeout | undefined;
    try {
      return await new Promise((answer, reject) => {
        this.open = { args, answer };
        timer = setTimeout(() => reject(new Error('The shell did not answer.')), ANSWER_TIMEOUT_MS);
        this.relay.pty.write(Buffer.from(dialect.serveKey));
      });
    } finally {
      clearTimeout(timer);
      this.open = undefined;
    }
  }

  take(): string[] | undefined {
    return this.open?.args;
  }

  answer(answer: HistoryAnswer): void {
    this.open?.answer(answer);
  }
}
