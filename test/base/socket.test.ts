import fc from 'fast-check';
import assert from 'node:assert/strict';
import { once } from 'node:events';
import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { setImmediate as nextTurn } from 'node:timers/promises';
import { askSocket, MAX_MESSAGE_BYTES, serveSocket, socketAddress } from '../../src/base/socket';
import { tempDir } from '../support/sandbox';

/** Under Wine a connection takes a tenth of a second. */
const SEEDED = { seed: 633, numRuns: process.env.BACKTRAIL_TEST_WINE ? 20 : 300 };

describe('the socket protocol', () => {
  let path, server;
  before(async () => {
    path = join(tempDir(), 'socket');
    server = await serveSocket(path, (request) => request);
  });
  after(() => server.close());

  async function send(pieces) {
    const socket = connect(socketAddress(path));
    const reply = text(socket);
    for (const piece of pieces) await nextTurn(socket.write(piece));
    return JSON.parse(await reply);
  }

  it('carries any request, wherever the reads cut it', async () => {
    await fc.assert(
      fc.asyncProperty(fc.json({ stringUnit: 'grapheme' }), fc.nat(), async (json, place) => {
        const bytes = Buffer.from(`${json}\n`);
        const cut = place % bytes.length;
        const { result } = await send([bytes.subarray(0, cut), bytes.subarray(cut)]);
        assert.deepEqual(result, JSON.parse(json));
      }),
      SEEDED,
    );
  });

  it('answers any line of bytes, and outlives a caller that hangs up', async () => {
    await fc.assert(
      fc.asyncProperty(fc.uint8Array({ size: 'medium' }), async (bytes) => {
        const rude = connect(socketAddress(path)).on('error', () => {});
        rude.write(bytes, () => rude.destroy());
        const reply = await send([Buffer.concat([bytes, Buffer.from('\n')])]);
        assert.ok('result' in reply || reply.error);
      }),
      SEEDED,
    );
    assert.equal(await askSocket(path, 'still there'), 'still there');
  });

  it('refuses a line that never ends', async () => {
    const socket = connect(socketAddress(path));
    const answered = once(socket, 'data');
    const block = Buffer.alloc(1024 * 1024, '[');
    for (let sent = 0; sent <= MAX_MESSAGE_BYTES; sent += block.length) socket.write(block);
    assert.match(String(await answered), /over the limit of 134217728 bytes/);
    socket.destroy();
  });
});
