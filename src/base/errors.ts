import { getSystemErrorMap } from 'node:util';

/** A wrong call: the command line exits with 2 for it, and with 1 for any other error. */
export class UsageError extends Error {}

export function errorCode(error: unknown): string | undefined {
  const code = (error as { code?: unknown } | undefined)?.code;
  return typeof code === 'string' ? code : undefined;
}

/** A failed read or write, unlike a failed open, names no file. This puts it down to `path`. */
export function blame<T>(path: string, error: T): T {
  if (error instanceof Error) (error as NodeJS.ErrnoException).path ??= path;
  return error;
}

/** An error as a person should read it: "PATH: no space left on device", with no call name. */
export function describeError(error: unknown): string {
  if (!(error instanceof Error)) return String(error);
  const { errno, path } = error as NodeJS.ErrnoException;
  const cause = errno === undefined ? undefined : getSystemErrorMap().get(errno)?.[1];
  if (cause === undefined) return error.message;
  return path === undefined ? cause : `${path}: ${cause}`;
}
