import { createBirpc } from 'birpc';
import { Worker } from 'node:worker_threads';
import type { Remote } from '../../src/base/worker';

/** Starts a built worker of any build, as a window does, on the data folder `home`. */
export function startThread<Api>(file: string, home: string) {
  const worker = new Worker(file, { env: { ...process.env, BACKTRAIL_HOME: home } });
  const api = createBirpc(
    { notice: console.log },
    { post: (data) => worker.postMessage(data), on: (fn) => worker.on('message', fn), timeout: -1 },
  ) as unknown as Remote<Api>;
  return { api, close: () => worker.terminate() };
}
