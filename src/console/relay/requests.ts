import type { RequestHandler } from '../../base/socket';
import type { ConsoleApi, ConsoleRequest } from '../protocol';
import { HistoryRequests } from './history-requests';
import type { Relay } from './relay';

type Handlers = {
  [Name in keyof ConsoleApi]: (
    ...args: Parameters<ConsoleApi[Name]>
  ) => ReturnType<ConsoleApi[Name]> | Promise<ReturnType<ConsoleApi[Name]>>;
};

/** Answers what the console's commands and the extension ask on its socket. */
export function consoleRequests(relay: Relay): RequestHandler {
  const history = new HistoryRequests(relay);
  let listing = new Map<number, string>();

  const handlers = (gone: AbortSignal): Handlers => ({
    async status(known) {
      await relay.statusChanges.until(
        () => JSON.stringify(relay.status()) !== JSON.stringify(known),
        gone,
      );
      return relay.status();
    },
    takesPaste: async () => relay.activity.atPrompt && (await relay.screen.cursor()).takesPaste,
    async prompt() {
      const shell = relay.shells.current?.name;
      const { typed, takesPaste } = await relay.screen.cursor();
      return shell && relay.activity.atPrompt
        ? { typed, takesPaste, shell, cwd: relay.cwd }
        : undefined;
    },
    join: (device, shell) => relay.shells.invite(device, shell),
    withholdOutput: () => relay.screen.mark({ kind: 'doubt', cause: 'private command' }),
    isPrivate: () => relay.screen.current().isPrivate(),

    push: (lines) => relay.stack.add(lines, 'front'),
    queue: (lines) => relay.stack.add(lines, 'back'),
    dropStack: () => relay.stack.drop(),

    checkBuffer: (change) => relay.screen.current().checkBuffer(change),
    changeBuffer: (change) => relay.screen.current().changeBuffer(change),
    bufferText: () => relay.screen.current().bufferText(),
    async nextOutput(seen) {
      await relay.outputChanges.until(() => relay.outputCount !== seen, gone);
      return relay.outputCount;
    },
    displayBuffer: () => relay.displayBuffer(gone),

    startRecorder: (path, append) => relay.screen.current().startRecorder(path, append),
    stopRecorder: () => relay.screen.current().stopRecorder(),

    history: (args) => history.ask(args),
    takeHistoryRequest: () => history.take(),
    answerHistoryRequest: (answer) => history.answer(answer),
    rememberListing: (entries) => void (listing = new Map(entries)),
    recallListing: (first, count) =>
      [...listing].filter(([number]) => number >= first && number < first + count),
  });

  return (request, gone) => {
    const { name, args } = (request ?? {}) as Partial<ConsoleRequest>;
    const all = handlers(gone);
    if (typeof name !== 'string' || !Object.hasOwn(all, name) || !Array.isArray(args)) {
      throw new Error(
        'This console does not know that request. It may be older than the command; open a new one.',
      );
    }
    return (all[name as keyof Handlers] as (...args: unknown[]) => unknown)(...args);
  };
}
