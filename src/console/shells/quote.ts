/** The shells that have hooks. */
export type ShellKind = 'bash' | 'zsh' | 'fish';

export const quotePosix = (text: string): string => `'${text.replaceAll("'", `'\\''`)}'`;

export const quoteFish = (text: string): string => `'${text.replace(/['\\]/g, '\\$&')}'`;

export const quoteFor = (shell: ShellKind): ((text: string) => string) =>
  shell === 'fish' ? quoteFish : quotePosix;
