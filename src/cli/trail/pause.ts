import { setPaused } from '../../trail/privacy/pause';
import { print } from '../output';

export function pause(): Promise<void> {
  const state = setPaused(true) ? 'Paused' : 'Already paused';
  return print(`${state}. Nothing is stored until "backtrail resume".\n`);
}

export const resume = (): Promise<void> =>
  print(setPaused(false) ? 'Resumed.\n' : 'Backtrail was not paused.\n');
