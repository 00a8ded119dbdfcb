import { reportingFailure } from '../failure';
import { terminal } from './run';
import { shell } from './shell';

export const startConsole = (name: 'shell' | 'terminal', words: string[]): Promise<void> =>
  reportingFailure(() => (name === 'shell' ? shell(words) : terminal(words)));
