import { join } from 'node:path';
import { runtimeFolder } from '../base/paths';
import { askSocket } from '../base/socket';

export function askConsole(
  { terminalPid }: { terminalPid: number },
  name: string,
): Promise<unknown> {
  return askSocket(join(runtimeFolder(), `console-${terminalPid}.sock`), { name });
}
