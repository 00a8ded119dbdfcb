import { copyFileSync, existsSync, realpathSync, statSync, truncateSync } from 'node:fs';
import { renameFileSync } from '../../base/rename';
import { LiveReader } from '../screen/live-reader';
import type { Screen } from '../screen/screen';
import { AppendFile } from './append-file';
import { CastWriter } from './cast';

/** Text is gathered up to this size, so that a flood is not written a line at a time. */
const WRITE_CHARS = 256 * 1024;

/** Keeps a file as NAME.bak, NAME.bak2 and so on, never over an earlier backup. */
function backUp(path: string): string {
  let backup = `${path}.bak`;
  for (let n = 2; existsSync(backup); n++) backup = `${path}.bak${n}`;
  if (realpathSync(path) === path) {
    renameFileSync(path, backup);
  } else {
    // A symlink stays one.
    copyFileSync(path, backup);
    truncateSync(path);
  }
  return backup;
}

/** One recording of a console, whole, as text or as an asciicast. */
export class Recorder {
  readonly backup?: string;
  private readonly file: AppendFile;
  private readonly text?: LiveReader;
  private readonly cast?: CastWriter;
  private gathered = '';

  constructor(
    screen: Screen,
    readonly path: string,
    append: boolean,
    onFailure: (cause: string) => void,
  ) {
    const exists = statSync(path, { throwIfNoEntry: false })?.isFile() ?? false;
    if (exists && !append) this.backup = backUp(path);
    this.file = new AppendFile(path, onFailure);
    const gather = (text: string): void => {
      this.gathered += text;
      if (this.gathered.length >= WRITE_CHARS) this.flush();
    };
    if (/\.cast$/i.test(path))
      this.cast = new CastWriter(gather, screen.size, exists && append ? path : undefined);
    else this.text = new LiveReader(screen, gather, () => this.flush());
    this.flush();
  }

  output(bytes: Uint8Array, time: number): void {
    this.text?.outputArrived();
    this.cast?.output(bytes, time);
    this.flush();
  }

  resize(columns: number, rows: number, time: number): void {
    this.cast?.resize(columns, rows, time);
  }

  close(): Promise<void> {
    this.text?.close();
    this.flush();
    return this.file.close();
  }

  private flush(): void {
    const text = this.gathered;
    this.gathered = '';
    this.file.write(text);
  }
}
