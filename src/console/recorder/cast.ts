// asciicast v2: a JSON header line, then one `[seconds, kind, data]` line an event.
import { closeSync, fstatSync, openSync, readSync } from 'node:fs';
import { StringDecoder } from 'node:string_decoder';

/** Longer than any event that we write. */
const TAIL_BYTES = 4 * 1024 * 1024;

/** The time of a recording's last event; undefined for an empty file. */
function lastEventTime(path: string): number | undefined {
  const file = openSync(path, 'r');
  try {
    const { size } = fstatSync(file);
    const read = (start: number): string => {
      const bytes = Buffer.alloc(Math.min(TAIL_BYTES, size));
      return bytes.toString('utf8', 0, readSync(file, bytes, 0, bytes.length, start));
    };
    if (size === 0) return undefined;
    if (!/^\{.*"version": ?2\b/.test(read(0)))
      throw new Error(`${path} is not an asciicast v2 recording, so nothing can be added to it`);
    const times = [...read(Math.max(0, size - TAIL_BYTES)).matchAll(/\n\[([\d.]+),/g)];
    return Number(times.at(-1)?.[1] ?? 0);
  } finally {
    closeSync(file);
  }
}

/** Writes output events only. Input shows through its echo, so a password never does. */
export class CastWriter {
  private readonly decoder = new StringDecoder('utf8');
  private readonly origin: number;
  private last: number;

  /** `continued` is an existing recording that this one goes on from. */
  constructor(
    private readonly write: (text: string) => void,
    size: { columns: number; rows: number },
    continued?: string,
  ) {
    const offset = continued === undefined ? undefined : lastEventTime(continued);
    this.last = offset ?? 0;
    this.origin = Date.now() - this.last * 1000;
    if (offset !== undefined) return;
    const { SHELL, TERM } = process.env;
    const timestamp = Math.floor(this.origin / 1000);
    write(
      JSON.stringify({
        version: 2,
        width: size.columns,
        height: size.rows,
        timestamp,
        env: { SHELL, TERM },
      }) + '\n',
    );
  }

  output(bytes: Uint8Array, time: number): void {
    this.event(time, 'o', this.decoder.write(bytes));
  }

  resize(columns: number, rows: number, time: number): void {
    this.event(time, 'r', `${columns}x${rows}`);
  }

  private event(time: number, kind: string, data: string): void {
    this.last = Math.max(this.last, Math.round(time - this.origin) / 1000);
    if (data) this.write(JSON.stringify([this.last, kind, data]) + '\n');
  }
}
