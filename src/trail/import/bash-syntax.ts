// Just enough of bash's grammar to tell whether a command goes on after the end of a line.

const OPENERS: Record<string, string> = {
  if: 'fi',
  case: 'esac',
  for: 'done',
  select: 'done',
  while: 'done',
  until: 'done',
  '{': '}',
};
/** After these, the next word starts a command. */
const LEADING = new Set('if then elif else while until do time ! {'.split(' '));
const QUOTE_ENDS: Record<string, RegExp> = {
  "'": /[^']*'/y,
  "$'": /(?:[^'\\]|\\.)*'/y,
  '`': /(?:[^`\\]|\\.)*`/y,
  // A substitution has quotes of its own.
  '"': /(?:[^"\\$]|\\.|\$(?!\())*(?:"|\$\()/y,
};
const TOKEN =
  /[ \t]+|#.*|<<<|<<-?[ \t]*(?:'[^']*'|"[^"]*"|[^\s;|&<>()'"]+)|\$?\(\([^()]*\)\)|\(\)|\$'|&&|\|[|&]?|(?:[^\s;|&<>()'"`\\$]|\\.|\$(?!'|\(\())+|[^]/y;

export class BashSyntax {
  /** What is waited for: quotes, parentheses and closing keywords, the innermost last. */
  private readonly open: string[] = [];
  private readonly hereDocuments: string[] = [];
  private dangling = false;
  private atCommand = true;

  /** Takes the next line, and says whether the command is still unfinished. */
  continues(line: string): boolean {
    if (this.hereDocuments.length === 0) this.scan(line);
    else if (line.replace(/^\t+/, '') === this.hereDocuments[0]) this.hereDocuments.shift();
    return this.dangling || this.open.length > 0 || this.hereDocuments.length > 0;
  }

  private scan(line: string): void {
    const { open } = this;
    this.atCommand = true;
    for (let at = 0, inWord = false; at < line.length;) {
      const quoteEnd = QUOTE_ENDS[open.at(-1) ?? ''] as RegExp | undefined;
      const pattern = quoteEnd ?? TOKEN;
      pattern.lastIndex = at;
      const found = pattern.exec(line)?.[0];
      if (found === undefined) return;
      const token: string = !quoteEnd && inWord && found[0] === '#' ? '#' : found;
      at += token.length;
      inWord = quoteEnd !== undefined || token === ')';
      if (quoteEnd && token.endsWith('$(')) open.push(')');
      else if (quoteEnd) open.pop();
      else if (!/^[ \t#]/.test(token)) this.take(token);
    }
  }

  private take(token: string): void {
    const { open, atCommand } = this;
    this.dangling = /^(\\|&&|\|[|&]?|\(\))$/.test(token);
    this.atCommand = /^[;&|()]/.test(token) || (atCommand && LEADING.has(token));
    if (/^<<[^<]/.test(token)) this.hereDocuments.push(token.replace(/^<<-?\s*|['"\\]/g, ''));
    else if (Object.hasOwn(QUOTE_ENDS, token)) open.push(token);
    else if (token === '(') open.push(')');
    else if (token === open.at(-1) && (atCommand || token === ')')) open.pop();
    else if ((atCommand || token === '{') && Object.hasOwn(OPENERS, token))
      open.push(OPENERS[token]);
  }
}
