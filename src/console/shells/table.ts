import { basename } from 'node:path';
import { bash } from './bash';
import { fish } from './fish';
import { nu } from './nu';
import { pwsh } from './pwsh';
import type { Shell } from './shell';
import { zsh } from './zsh';

export const SHELLS: Shell[] = [bash, zsh, fish, pwsh, nu];

/** For messages: "bash, zsh or fish". */
export const SHELL_NAMES = SHELLS.map(({ name }) => name)
  .join(', ')
  .replace(/, (\w+)$/, ' or $1');

export const shellNamed = (name: string | undefined): Shell | undefined =>
  SHELLS.find((shell) => shell.name === name);

/** A login shell's name starts with a dash. */
export const programName = (file: string): string => basename(file).replace(/^-/, '');

export const shellOfProgram = (file: string): Shell | undefined =>
  SHELLS.find((shell) => shell.programName.test(programName(file)));

/** Shells for which there are no hooks. What is typed in them must not be kept as output. */
const OTHER_SHELLS =
  /^(sh|[ad]?ash|[mo]?ksh(93)?|t?csh|yash|rbash|xonsh|elvish|osh|ysh|cmd|wsl)(\.exe)?$/;

export const isShellProgram = (file: string): boolean =>
  !!shellOfProgram(file) || OTHER_SHELLS.test(programName(file));

/** Whether these words start a shell that reads commands at a prompt, with or without rc files. */
export function isInteractiveShell([file = '', ...args]: string[]): boolean {
  if (!isShellProgram(file)) return false;
  const isPlainOption = (word: string): boolean =>
    /^(-[ifls]+|--(login|no-?(rcs?|profile)))$/.test(word);
  return args.every(isPlainOption) || !!shellOfProgram(file)?.isSession(args);
}
