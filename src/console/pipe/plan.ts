// A `pipe` line as shell code, so that the user's aliases and functions work in its stages.
import { UsageError } from '../../base/errors';
import type { PipeContext, PipeDialect } from '../shells/shell';
import { DEFAULT_SEPARATORS, parsePipe, type Separators } from './parse';

export interface PipeCall extends PipeContext {
  dialect: PipeDialect;
  line: string;
  separators: Partial<Separators>;
}

export function planPipe(call: PipeCall): string {
  const pipe = call.separators.pipe || DEFAULT_SEPARATORS.pipe;
  const sequence = call.separators.sequence || DEFAULT_SEPARATORS.sequence;
  for (const [name, value] of [
    ['__pchar', pipe],
    ['__mchar', sequence],
  ]) {
    if (!/^\S{1,2}$/u.test(value))
      throw new UsageError(`${name} must be one or two characters, not "${value}"`);
  }
  if (pipe === sequence) throw new UsageError('__pchar and __mchar must differ');
  const pipelines = parsePipe(call.line, { pipe, sequence }, call.dialect.quoteEscapes);
  if ('problem' in pipelines) throw new UsageError(pipelines.problem);
  return call.dialect.code(pipelines, call);
}
