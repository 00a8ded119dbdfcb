import { resolve } from 'node:path';
import { UsageError } from '../../base/errors';
import { describeClipboardSource } from '../../clips/sources/report';
import { readClip } from '../../trail/clips/clips';
import { commandJson, commandLog, readCommand } from '../../trail/commands/list';
import { readOutput } from '../../trail/commands/output';
import { examine, formatFindings } from '../../trail/doctor';
import { exportTrail, writeExport } from '../../trail/export';
import type { Hit, Query } from '../../trail/search/query';
import { search } from '../../trail/search/search';
import { queryWords } from '../../trail/search/terms';
import { print, printJson, printText, warn } from '../output';
import { withStore } from './with-store';
import { describeCounts, hitLine, hitTime, logLine } from './wording';

export interface LogOptions {
  json?: boolean;
  limit?: number;
}

export interface SearchOptions extends Pick<Query, 'kind' | 'failed' | 'since'> {
  json?: boolean;
  limit: number;
  folder?: string;
}

export const log = ({ json, limit }: LogOptions): Promise<void> =>
  withStore(async (store) => {
    let empty = true;
    for (const command of commandLog(store, limit)) {
      await (json
        ? printJson({ id: command.id, ...commandJson(command) })
        : print(logLine(command)));
      empty = false;
    }
    if (empty && limit !== 0 && process.stdout.isTTY)
      warn('No commands yet. Work in "backtrail shell", or bring yours with "backtrail import".');
  });

export const show = (id: number): Promise<void> =>
  withStore((store) => {
    const command = readCommand(store, id);
    if (command?.state === 'running')
      warn('That command is still running; its output is stored when it ends.');
    if (command) return printText(readOutput(store, id));
    const clip = store.read(() => readClip(store, id));
    if (!clip)
      throw new Error(`No command or clip has the id ${id}. "backtrail log" lists the commands.`);
    if (clip.text === undefined) throw new Error(`Clip ${id} is ${clip.type}, not text.`);
    return printText(clip.text);
  });

function hitJson(hit: Hit): object {
  const { kind, id, text, match, command } = hit;
  const time = hitTime(hit);
  return {
    kind,
    id,
    text,
    time: time === undefined ? null : new Date(time).toISOString(),
    line: match && match.line + 1,
    ...(command && { command: command.command, cwd: command.cwd, exitCode: command.exitCode }),
  };
}

export async function find(
  text: string,
  { json, limit, folder, ...filters }: SearchOptions,
): Promise<void> {
  if (queryWords(text).length === 0) throw new UsageError('Give the words to look for.');
  const query = { text, ...filters, folders: folder === undefined ? undefined : [resolve(folder)] };
  const hits = await withStore((store) => search(store, query, limit + 1));
  for (const hit of hits.slice(0, limit))
    await (json ? printJson(hitJson(hit)) : print(hitLine(hit)));
  if (!process.stdout.isTTY) return;
  if (hits.length === 0) warn('Nothing matches.');
  if (hits.length > limit) warn(`These are the newest ${limit}. --limit gives more.`);
}

export const exportTo = (file: string): Promise<void> =>
  withStore(async (store) => {
    if (file === '-') await writeExport(store, print);
    else await print(`Exported ${describeCounts(await exportTrail(store, file))}.\n`);
  });

export async function doctor({ json }: { json?: boolean }): Promise<void> {
  const findings = examine(await describeClipboardSource());
  if (json) for (const finding of findings) await printJson(finding);
  else await printText(formatFindings(findings));
  if (findings.some(({ ok }) => !ok)) process.exitCode = 1;
}
