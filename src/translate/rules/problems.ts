import { MAX_PROBLEMS } from '../limits';
import type { Fix, Problem, Span } from './model';

/** Collects problems, up to a limit for each severity so that warnings cannot hide an error. */
export class Problems {
  readonly list: Problem[] = [];
  private readonly counts = { error: 0, warning: 0 };

  error(span: Span, message: string): void {
    this.add('error', span, message);
  }

  warning(span: Span, message: string, fixes?: Fix[]): void {
    this.add('warning', span, message, fixes);
  }

  private add(severity: Problem['severity'], span: Span, message: string, fixes?: Fix[]): void {
    const count = ++this.counts[severity];
    if (count > MAX_PROBLEMS + 1) return;
    if (count > MAX_PROBLEMS) message = `Only the first ${MAX_PROBLEMS} ${severity}s are listed.`;
    const { line, column, length } = span;
    this.list.push({ severity, line, column, length, message, ...(fixes && { fixes }) });
  }
}

export const hasErrors = (problems: Problem[]): boolean =>
  problems.some(({ severity }) => severity === 'error');

export const inOrder = (problems: Problem[]): Problem[] =>
  problems.toSorted((a, b) => a.line - b.line || a.column - b.column);

export function formatProblem(file: string, { line, column, severity, message }: Problem): string {
  return `${file}:${line}:${column}: ${severity === 'warning' ? 'warning: ' : ''}${message}`;
}
