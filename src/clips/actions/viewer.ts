// The user's own program for showing clips, and the files that it is given.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { describeError } from '../../base/errors';
import { expandHome, makePrivateFolder, PRIVATE_FILE, runtimeFolder } from '../../base/paths';
import { tag } from '../../base/tag';
import type { Content } from '../content';
import { plainFile } from '../formats';
import type { ClipSettings } from '../settings';

const tempFolder = (settings: ClipSettings): string =>
  expandHome(settings.tempFolder) || runtimeFolder();
const prefix = (home: string): string => `backtrail-clip-${tag(home)}-`;

/** Viewers such as xdg-open end before their file is read, so it stays until this is called. */
export function removeViewerFiles(settings: ClipSettings, home: string): void {
  const folder = tempFolder(settings);
  for (const name of existsSync(folder) ? readdirSync(folder) : [])
    if (name.startsWith(prefix(home))) rmSync(join(folder, name), { recursive: true, force: true });
}

export async function startViewer(
  content: Content,
  settings: ClipSettings,
  home: string,
): Promise<void> {
  const { extension, bytes } = plainFile(content, settings.saveTextAsIff);
  const folder = mkdtempSync(join(makePrivateFolder(tempFolder(settings)), prefix(home)));
  const file = join(folder, `clip.${extension}`);
  writeFileSync(file, bytes, { mode: PRIVATE_FILE });

  const [program, ...args] = settings.viewer;
  const type = extension === 'txt' ? 'text' : content.type;
  args.push(file, ...(settings.viewerGetsType ? [type] : []));
  const env = { ...process.env, ELECTRON_RUN_AS_NODE: undefined };
  const child = spawn(expandHome(program), args, { env, stdio: 'ignore', detached: true });
  child.unref();
  await once(child, 'spawn').catch((cause: unknown) => {
    rmSync(folder, { recursive: true });
    const message = `The viewer did not start (${describeError(cause)}). Mend the setting backtrail.clips.viewer.`;
    throw new Error(message, { cause });
  });
}
