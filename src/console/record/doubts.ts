// Output that may hold a private command, or what one printed, is not kept. A line says why.
import type { Doubt } from '../marks';
import { isInteractiveShell } from '../shells/table';

export type Withholding = Doubt | 'history' | 'private job' | 'screen disagrees';

export const REASONS: Record<Withholding, string> = {
  'private command': 'no more output was kept, because a private command ran here',
  'typed ahead': 'no more output was kept, because a line that starts with a space was typed',
  'shell without hooks':
    'no output was kept, because this shell has no hooks to say what is private',
  'inner console': 'no more output was kept here, because another console ran inside this one',
  history: "no output was kept, because the shell's history may hold private commands",
  'private job': 'no output was kept, because the job may be that of a private command',
  'screen disagrees': 'no output was kept, because the screen showed another command',
};

/** Matches `words` where a command's name can stand. */
const commandPattern = (words: string): RegExp =>
  new RegExp(
    `(?:^|[;&|({\\n])[ \\t]*(?:(?:builtin|command|backtrail|time|then|do) +)?(?:${words})`,
    'i',
  );

const LISTS_HISTORY = commandPattern(
  String.raw`history(?=$|[\s;|)])(?![^\n;|]{0,200}\b(?:run|save|load|clear|size)\b(?![^\n;|]{0,200}\bshow\b))|fc +-\w*l|get-history\b`,
);
const RESUMES_JOB = commandPattern(String.raw`(?:fg|bg|wait|jobs|receive-job)(?=$|[\s;&|)])|%`);

export const listsHistory = (command: string): boolean => LISTS_HISTORY.test(command);
export const resumesJob = (command: string): boolean => RESUMES_JOB.test(command);

/** Keys that were typed ahead reach such a shell before the relay can see that it has no hooks. */
export function startsShell(command: string): boolean {
  const words = command
    .trim()
    .replace(/^(exec\s+(-l\s+)?|env\s+|\w+=('[^']*'|"[^"]*"|[^\s'"]*)\s+)*/, '')
    .replace(/^"?\$\{?(SHELL|0)\}?"?|^omz reload$/, 'sh')
    .split(/\s+/);
  return isInteractiveShell(words);
}
