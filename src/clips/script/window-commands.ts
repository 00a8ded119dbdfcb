import { resolve } from 'node:path';
import { chooseFile } from '../actions/actions';
import { needWindow, type ViewAction, Warning } from '../actions/session';
import { type Command, type Commands, OK, WARNING } from './command';

const onView = (action: ViewAction): Command<object, void> => ({
  run: async (call) => (await needWindow(call)).view(action),
});

const layout = (template: string): Command<object, void> => ({
  template,
  run() {
    throw new Warning('VS Code owns the layout. Drag the view to move or size it.');
  },
});

/** VS Code's dialog filters by extension alone: those of `#?.(iff|ilbm)` or `*.{iff,ilbm}`. */
function extensionsOf(pattern = ''): string[] | undefined {
  return /^(?:#\?|\*)\.[({]?([\w|,]+)[)}]?$/.exec(pattern)?.[1].split(/[|,]/);
}

export const WINDOW_COMMANDS = {
  RequestFile: {
    template: 'TITLE,PATH,FILE,PATTERN',
    async run(call, { title, path = '.', file, pattern }) {
      const place = { folder: resolve(call.folder, path), name: file };
      const request = { save: false, title, ...place, extensions: extensionsOf(pattern) };
      return { file: await chooseFile(call, request) };
    },
  },
  RequestNotify: {
    template: 'PROMPT/A',
    async run(call, { prompt }) {
      await (await needWindow(call)).ask({ message: prompt, buttons: [], close: 'OK' });
    },
  },
  RequestResponse: {
    template: 'TITLE,PROMPT/A,GADGETS',
    async run(call, { title, prompt, gadgets }) {
      // Here 5 means OK, so a missing window must not be the usual warning.
      const window = await call.findWindow();
      if (!window) throw new Error('There is no VS Code window to ask in.');
      const buttons = (gadgets || 'OK|Cancel').split('|');
      const close = buttons.pop();
      const text = title ? { message: title, detail: prompt } : { message: prompt };
      const number = (await window.ask({ ...text, buttons, close })) + 1;
      return { response: number && !gadgets ? WARNING : number };
    },
    code: ({ response }) => response,
  },
  Show: { ...onView('show'), template: 'PUBSCREEN' },
  ActivateWindow: onView('focus'),
  WindowToFront: onView('show'),
  Hide: onView('hide'),
  WindowToBack: onView('hide'),
  IsOpen: {
    run: async (call) => ({ open: Number(await (await needWindow(call)).isViewOpen()) }),
    code: ({ open }) => (open ? OK : WARNING),
  },
  ZoomWindow: onView('zoom'),
  UnZoomWindow: onView('unzoom'),
  ChangeWindow: layout('LEFTEDGE=LEFT/N,TOPEDGE=TOP/N,WIDTH/N,HEIGHT/N'),
  MoveWindow: layout('LEFTEDGE=LEFT/N,TOPEDGE=TOP/N'),
  SizeWindow: layout('WIDTH/N,HEIGHT/N'),
} satisfies Partial<Commands>;
