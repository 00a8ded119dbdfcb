import { createBirpc } from 'birpc';
import { parentPort, type ResourceLimits, Worker } from 'node:worker_threads';
import { describeError } from './errors';
import { installedFile } from './paths';
import { remoteObject } from './remote';

/** The functions of `T`, as seen from the other thread. */
export type Remote<T> = {
  [K in keyof T]: T[K] extends (...args: infer A) => infer R
    ? (...args: A) => Promise<Awaited<R>>
    : never;
};

export interface WorkerClient<Api> {
  /** The worker's functions. The first call starts the thread, and so does one after it died. */
  readonly api: Remote<Api>;
  /** Ends the thread and rejects the calls that it has not answered. */
  dispose(): void;
}

const movedMemory = new WeakMap<object, ArrayBuffer[]>();

/** Marks an argument of a worker's function: its `memory` moves to that thread, and is not copied. */
export function moved<T extends object>(argument: T, memory: ArrayBuffer[]): T {
  movedMemory.set(argument, memory);
  return argument;
}

/** Connects to `NAME.ts`, a file whose name ends in `-worker`. It may call `callbacks` back. */
export function connectWorker<Api extends object>(
  name: `${string}-worker`,
  callbacks: object = {},
  resourceLimits?: ResourceLimits,
): WorkerClient<Api> {
  type Calls = Record<string, (...args: unknown[]) => Promise<unknown>>;
  let running: { worker: Worker; calls: Calls } | undefined;

  function start(): NonNullable<typeof running> {
    const worker = new Worker(installedFile(`dist/${name}.js`), { resourceLimits });
    const rpc = createBirpc<Calls, object>(callbacks, {
      post: (message: { a?: object[] }) =>
        worker.postMessage(
          message,
          message.a?.flatMap((argument) => movedMemory.get(argument) ?? []),
        ),
      on: (listener) => worker.on('message', listener),
      timeout: -1,
    });
    let failure = new Error(`The ${name} thread has ended.`);
    worker.on('error', (error) => (failure = error));
    worker.on('exit', () => {
      if (running?.worker === worker) running = undefined;
      rpc.$close(failure);
    });
    return { worker, calls: rpc };
  }

  const api = remoteObject<Remote<Api>>((method, args) =>
    (running ??= start()).calls[method](...args),
  );
  return {
    api,
    dispose() {
      void running?.worker.terminate();
      running = undefined;
    },
  };
}

/** Serves `api` from inside a worker, and returns the callbacks that its client gave. */
export function serveWorker<Callbacks extends object = object>(api: object): Remote<Callbacks> {
  const port = parentPort!;
  return createBirpc<Callbacks, object>(api, {
    // An error loses its errno and path between threads, so it is put into words here.
    post: (message: { e?: unknown }) =>
      port.postMessage(
        message.e ? { ...message, e: new Error(describeError(message.e)) } : message,
      ),
    on: (listener) => port.on('message', listener),
    timeout: -1,
  }) as Remote<Callbacks>;
}
