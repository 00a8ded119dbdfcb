import { spawnSync } from 'node:child_process';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { setTimeout as pause } from 'node:timers/promises';

/** How long a stage has to clean up after SIGTERM, before SIGKILL. */
const GRACE_MS = 1000;

/** Each living process's parent. */
function parents(): Map<number, number> {
  const lines = !existsSync('/proc/self/stat')
    ? spawnSync('ps', ['-A', '-o', 'pid=,state=,ppid='], { encoding: 'utf8' }).stdout.split('\n')
    : readdirSync('/proc').map((pid) => {
        try {
          return `${pid} ${readFileSync(`/proc/${Number(pid)}/stat`, 'latin1').replace(/^[^]*\) /, '')}`;
        } catch {
          return '';
        }
      });
  const fields = lines
    .map((line) => line.trim().split(/\s+/))
    .filter(([, state]) => state && !state.startsWith('Z'));
  return new Map(fields.map(([pid, , parent]) => [Number(pid), Number(parent)]));
}

function signalAll(pids: number[], signal: NodeJS.Signals): void {
  for (const pid of pids) {
    try {
      process.kill(pid, signal);
    } catch {
      // It ended by itself, or runs as another user.
    }
  }
}

/** Ends everything that `leader`, the subshell of one `pipe`, has started, parents first. */
export async function endStages(leader: number): Promise<void> {
  const all = [...parents()];
  const family = [leader];
  for (const pid of family)
    family.push(
      ...all
        .filter(([child, parent]) => parent === pid && child !== process.pid)
        .map(([child]) => child),
    );
  let stages = family.slice(1);
  signalAll(stages, 'SIGTERM');
  for (
    const deadline = Date.now() + GRACE_MS;
    stages.length > 0 && Date.now() < deadline;
    await pause(10)
  ) {
    const living = parents();
    stages = stages.filter((pid) => living.has(pid));
  }
  signalAll(stages, 'SIGKILL');
}
