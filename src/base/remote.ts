/** An object whose every method is `call`. It has no `then`, so that it can be awaited as a value. */
export function remoteObject<T extends object>(
  call: (name: string, args: unknown[]) => Promise<unknown>,
): T {
  return new Proxy({} as T, {
    get: (_, name: string) =>
      name === 'then' ? undefined : (...args: unknown[]) => call(name, args),
  });
}
