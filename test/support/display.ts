import { spawn } from 'node:child_process';
import { once } from 'node:events';

/** An X server of our own, on a free display or on that of one that we ended. */
export async function startDisplay(name?: string) {
  const args = ['-displayfd', '3', '-nolisten', 'tcp', '-noreset', '-screen', '0', '64x64x24'];
  const server = spawn('Xvfb', name ? [name, ...args] : args, {
    stdio: ['ignore', 'ignore', 'ignore', 'pipe'],
  });
  const end = () => server.kill();
  process.once('exit', end);
  const exited = once(server, 'exit').then(() => process.off('exit', end));
  const [number] = await once(server.stdio[3], 'data');
  const display = `:${String(number).trim()}`;
  return {
    name: display,
    /** Copies as another program would. It holds the clipboard until the next copy. */
    copy(data, ...options) {
      const args = ['-display', display, '-selection', 'clipboard', '-quiet', ...options];
      const owner = spawn('xclip', args, { stdio: ['pipe', 'ignore', 'ignore'] });
      owner.stdin.on('error', () => {}).end(data);
      return owner;
    },
    stop: () => (end(), exited),
  };
}
