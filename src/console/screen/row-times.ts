/** When each row of the screen ended a line, in epoch ms. */
export class RowTimes {
  /** When the latest output was printed. */
  now = Date.now();
  /** By row, counted from where the screen began. */
  private readonly times = new Map<number, number>();
  private scrolled = 0;

  /** A line that has not ended is as new as the latest output. */
  get(row: number): number {
    return this.times.get(this.scrolled + row) ?? this.now;
  }

  set(row: number, time = this.now): void {
    this.times.set(this.scrolled + row, time);
  }

  /** The row that has just left the screen is -1, and is yet to be read. */
  scroll(): void {
    this.times.delete(this.scrolled++ - 1);
  }

  clear(): void {
    this.times.clear();
  }
}
