import { describeError } from './errors';

export type Koffi = typeof import('koffi').default;

/** The library that calls the system's own functions. Only what needs it fails without it. */
export async function loadKoffi(): Promise<Koffi> {
  try {
    return (await import('koffi')).default;
  } catch (error) {
    const [cause] = describeError(error).split('\n');
    throw new Error(`the native library koffi did not load (${cause})`, { cause: error });
  }
}
