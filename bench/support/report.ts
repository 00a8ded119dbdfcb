export interface Target {
  atLeast?: number;
  atMost?: number;
}

export type Peer = [name: string, value: number];

const round = (value: number): string => String(Number(value.toPrecision(3)));

/** Prints one figure. With a target it also prints whether the figure meets it. */
export function report(name: string, value: number, unit: string, target: Target = {}): void {
  const { atLeast, atMost } = target;
  const met = value >= (atLeast ?? -Infinity) && value <= (atMost ?? Infinity);
  const bound = atLeast !== undefined ? `≥ ${atLeast}` : atMost !== undefined ? `≤ ${atMost}` : '';
  const verdict = bound && `  (target ${bound}: ${met ? 'met' : 'MISSED'})`;
  console.log(`  ${name.padEnd(62)} ${round(value).padStart(8)} ${unit}${verdict}`);
}

/** Prints a figure, its peer's, and the ratio of the two, which is what a target is about. */
export function reportBeside(
  name: string,
  value: number,
  unit: string,
  peer: Peer,
  target: Target = {},
): void {
  report(name, value, unit);
  reportRatio(value, unit, peer, target);
}

/** A further peer of the figure that was printed last. */
export function reportRatio(
  value: number,
  unit: string,
  [peer, peerValue]: Peer,
  target: Target = {},
): void {
  report(`  over ${peer} (${round(peerValue)} ${unit})`, value / peerValue, '×', target);
}

export function percentile(values: number[], percent: number): number {
  const sorted = [...values].sort((a, b) => a - b);
  return sorted[Math.min(sorted.length - 1, Math.floor((sorted.length * percent) / 100))];
}

export const median = (values: number[]): number => percentile(values, 50);

/** Milliseconds that `work` takes. */
export async function time(work: () => unknown): Promise<number> {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** Milliseconds of processor time, of all this process's threads, that `work` takes. */
export async function processorTime(work: () => unknown): Promise<number> {
  const before = process.cpuUsage();
  await work();
  const { user, system } = process.cpuUsage(before);
  return (user + system) / 1000;
}
