import { putFile, saveClip, showClip } from '../actions/actions';
import { clearClipboard, putContent } from '../actions/clipboard';
import { textContent } from '../content';
import type { Call, Commands } from './command';
import { clipAt, textOf } from './history-commands';

function remarkOn(call: Call, skipped: string | undefined): void {
  if (skipped)
    call.remark(`It is on the clipboard, but the history skipped it because ${skipped}.`);
}

export const CLIPBOARD_COMMANDS = {
  PutText: {
    template: 'TEXT/A/F',
    run: async (call, { text }) => remarkOn(call, await putContent(call, textContent(text))),
  },
  PutFile: {
    template: 'NAME,REQUEST/S',
    run: async (call, args) => remarkOn(call, await putFile(call, args)),
  },
  GetTextClip: {
    run: (call) => textOf(call, { unit: call.unit }),
  },
  SaveClipAs: {
    template: 'NAME,ITEM/N,REQUEST/S',
    run: (call, args) =>
      saveClip(call, args.item === undefined ? { unit: call.unit } : clipAt(call, args.item), args),
  },
  ShowClip: { run: (call) => showClip(call, { unit: call.unit }) },
  ClearClipboard: { run: clearClipboard },
} satisfies Partial<Commands>;
