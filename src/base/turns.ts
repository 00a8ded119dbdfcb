/** Runs asynchronous work one piece at a time, in the order given. A failure stops nothing. */
export class Turns {
  private last: Promise<unknown> = Promise.resolve();

  take<T>(work: () => T): Promise<Awaited<T>> {
    const result = this.last.then(work) as Promise<Awaited<T>>;
    this.last = result.catch(() => undefined);
    return result;
  }
}
