import { spawn, spawnSync } from 'node:child_process';

export interface TtyModes {
  /** The kernel gathers whole lines; otherwise the program reads keys. */
  canonical: boolean;
  echo: boolean;
  /** Whether Ctrl-C and Ctrl-Z become signals. */
  signals: boolean;
}

const parseModes = (text: string): TtyModes => ({
  canonical: !/\s-icanon\b/.test(text),
  echo: !/\s-echo\s/.test(text),
  signals: !/\s-isig\b/.test(text),
});

/** Node has no tcgetattr, so this asks `stty`. It runs only while the stack holds something. */
export function readTtyModes(descriptor: number): Promise<TtyModes> {
  return new Promise((resolve) => {
    let text = '';
    const stty = spawn('/bin/stty', ['-a'], { stdio: [descriptor, 'pipe', 'ignore'] });
    const done = (): void => resolve(parseModes(text));
    stty.stdout?.on('data', (chunk: Buffer) => (text += chunk.toString()));
    stty.on('error', done).on('close', done);
  });
}

/** For a key that must not be passed on before the modes are known. */
export function ttyModesNow(descriptor: number): TtyModes {
  const { stdout } = spawnSync('/bin/stty', ['-a'], { stdio: [descriptor, 'pipe', 'ignore'] });
  return parseModes(String(stdout));
}
