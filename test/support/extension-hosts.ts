import assert from 'node:assert/strict';
import { readdirSync, readFileSync } from 'node:fs';

/** Signals the extension hosts of one workbench, which its temporary home tells from all others. */
export function signalExtensionHosts({ user }, signal) {
  const hosts = readdirSync('/proc').filter((pid) => {
    try {
      const read = (file) => readFileSync(`/proc/${pid}/${file}`, 'latin1');
      return (
        read('cmdline').includes('--type=extensionHost') &&
        read('environ').includes(`HOME=${user.home}\0`)
      );
    } catch {
      return false;
    }
  });
  assert.ok(hosts.length > 0);
  for (const pid of hosts) process.kill(Number(pid), signal);
}
