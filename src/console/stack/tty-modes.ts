import { spawn } from 'node:child_process';

export interface TtyModes {
  /** The kernel gathers whole lines; otherwise the program reads keys. */
  canonical: boolean;
  echo: boolean;
}

/** Node has no tcgetattr, so this asks `stty`. It runs only while the stack holds something. */
export function readTtyModes(descriptor: number): Promise<TtyModes> {
  return new Promise((resolve) => {
    let text = '';
    const stty = spawn('/bin/stty', ['-a'], { stdio: [descriptor, 'pipe', 'ignore'] });
    const done = (): void =>
      resolve({ canonical: !/\s-icanon\b/.test(text), echo: !/\s-echo\s/.test(text) });
    stty.stdout?.on('data', (chunk: Buffer) => (text += chunk.toString()));
    stty.on('error', done).on('close', done);
  });
}
