// The actions that both the view and the script commands offer.
import { createReadStream } from 'node:fs';
import { basename, dirname, extname, resolve } from 'node:path';
import { replaceFile } from '../../base/atomic-file';
import { formatBytes } from '../../base/format';
import { readBounded } from '../../base/read-bounded';
import { newestClips } from '../../trail/clips/list';
import { readUnit } from '../../trail/clips/units';
import { putContent, readRef } from './clipboard';
import { contentOfFile, convertedFile, plainFile } from '../formats';
import { eraseHistory } from '../history/history';
import { Cancelled, type ClipRef, type FileRequest, needWindow, type Session } from './session';
import { clipSettings, MAX_CLIP_BYTES } from '../settings';
import { startViewer } from './viewer';

export interface FileChoice {
  name?: string;
  /** Asks even though there is a name, which is then the suggestion. */
  request?: boolean;
}

export async function chooseFile(
  session: Session,
  request: FileRequest,
  wayOut?: string,
): Promise<string> {
  const path = await (await needWindow(session, wayOut)).chooseFile(request);
  if (path) return path;
  throw new Cancelled();
}

function fileFor(session: Session, choice: FileChoice, request: FileRequest): Promise<string> {
  const path = choice.name && resolve(session.folder, choice.name);
  if (path && !choice.request) return Promise.resolve(path);
  const suggestion = path ? { folder: dirname(path), name: basename(path) } : {};
  return chooseFile(session, { ...request, ...suggestion }, 'Give a NAME without REQUEST.');
}

/** Returns the reason if the history did not take it too. */
export async function putFile(session: Session, choice: FileChoice): Promise<string | undefined> {
  const piped = choice.name === '-' ? session.input?.() : undefined;
  const name = piped
    ? 'The input'
    : await fileFor(session, choice, { save: false, title: 'Open File onto Clipboard' });
  const bytes = await readBounded(piped ?? createReadStream(name), name, MAX_CLIP_BYTES);
  if (!bytes)
    throw new Error(`${name} is over the ${formatBytes(MAX_CLIP_BYTES)} that a clip can hold.`);
  return putContent(session, contentOfFile(bytes, name));
}

export async function saveClip(session: Session, ref: ClipRef, choice: FileChoice): Promise<void> {
  const clip = await readRef(session, ref);
  const plain = plainFile(clip, clipSettings(session.store.home).saveTextAsIff);
  const path = await fileFor(session, choice, {
    save: true,
    title: 'Save Clip As',
    name: `clip.${plain.extension}`,
  });
  const file = convertedFile(clip, extname(path).slice(1).toLowerCase()) ?? plain;
  await replaceFile(path, file.bytes);
}

export async function showClip(session: Session, ref: ClipRef): Promise<void> {
  const { home } = session.store;
  const settings = clipSettings(home);
  const clip = await readRef(session, ref);
  if (settings.viewer[0]) return startViewer(clip, settings, home);
  const window = await needWindow(session, 'Or name a program in backtrail.clips.viewer.');
  await window.show(clip.id === undefined ? ref : { id: clip.id });
}

/** Asks, and returns the index of the button that was pressed. */
export async function confirm(
  session: Session,
  message: string,
  buttons: string[],
): Promise<number> {
  const window = await needWindow(session, 'Add FORCE to delete without being asked.');
  const answer = await window.ask({ message, detail: 'This cannot be undone.', buttons });
  if (answer < 0) throw new Cancelled();
  return answer;
}

export async function deleteAll(session: Session, force: boolean): Promise<void> {
  const { store, unit } = session;
  const { items } = readUnit(store, unit);
  if (force || items === 0) return eraseHistory(store, unit, true);
  const pinned = store.read(() => newestClips(store, unit, true)).length;
  const buttons = pinned > 0 && pinned < items ? ['Keep Pinned', 'Delete All'] : ['Delete All'];
  const what = items === 1 ? 'the only clip' : `all ${items.toLocaleString('en')} clips`;
  const answer = await confirm(
    session,
    `Delete ${what}${unit ? ` of unit ${unit}` : ''}?`,
    buttons,
  );
  eraseHistory(store, unit, answer === buttons.length - 1);
}
