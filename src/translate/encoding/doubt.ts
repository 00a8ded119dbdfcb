// A file in an unnamed legacy encoding is translated only if the result is the same in each
// encoding that it is likely to be in.
import { createHash } from 'node:crypto';
import type { Engine } from '../engine/engine';
import { EMPTY } from '../engine/grow';
import type { Input } from '../files/input';
import { Decoder } from './decoder';
import { encode, Unwritable } from './encoder';
import { findEncoding } from './names';
import type { Guess } from './survey';

/** The result of reading the input in one encoding, as a hash. */
function startTrial(engine: Engine, from: string): (chunk: Buffer, last: boolean) => string {
  const to = engine.options.to ? findEncoding(engine.options.to)!.name : from;
  const decoder = new Decoder(from, to);
  const pass = engine.start('\n');
  const hash = createHash('sha1');
  return (chunk, last) => {
    for (const piece of pass.push(decoder.push(chunk, last), last)) {
      try {
        hash.update(encode(piece, from, to));
      } catch (error) {
        if (!(error instanceof Unwritable)) throw error;
        hash.update(from);
      }
    }
    return last ? hash.digest('hex') : '';
  };
}

/** Throws if it matters which encoding is right. `taken` has been read from `input` already. */
export async function checkRivals(
  engine: Engine,
  { encoding, rivals = [] }: Guess,
  input: Input,
  taken: Buffer,
  name: string,
): Promise<void> {
  if (!encoding || rivals.length === 0) return;
  const trials = [encoding, ...rivals].map((each) => startTrial(engine, each));
  let ended = false;
  for (const trial of trials) trial(taken, false);
  for await (const chunk of input.ahead()) {
    ended = chunk.length === 0;
    for (const trial of trials) trial(chunk, false);
  }
  const agree = new Set(trials.map((trial) => trial(EMPTY, true))).size === 1;
  // The rest of a pipe cannot be tried beforehand.
  if (agree && (ended || (engine.isAscii && !engine.options.to))) return;
  throw new Error(
    `${name} looks like ${rivals[0]}, and is left alone. Name its encoding with "$from ${rivals[0]}" in the rules, or with --from.`,
  );
}
