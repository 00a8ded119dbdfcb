// FORM 8SVX, the Amiga's 8-bit sampled sound.
import { findChunk, type Form, type IffProblem } from './chunks';

export interface Sound {
  samplesPerSecond: number;
  /** One for mono; left and right for stereo. */
  channels: Int8Array[];
}

const VHDR_BYTES = 20;
const STEREO = 6;
const FIBONACCI = 1;
const FIBONACCI_STEPS = [-34, -21, -13, -8, -5, -3, -2, -1, 0, 1, 2, 3, 5, 8, 13, 21];

/** A pad byte, the starting level, and then two steps a byte, the high half first. */
function unpackFibonacci(packed: Int8Array): Int8Array {
  const samples = new Int8Array(Math.max(0, packed.length - 2) * 2);
  let level = packed[1];
  for (let i = 0; i < samples.length; i++) {
    const byte = packed[2 + (i >> 1)];
    samples[i] = level + FIBONACCI_STEPS[(i % 2 ? byte : byte >> 4) & 15];
    level = samples[i];
  }
  return samples;
}

export function read8svx(form: Form): Sound | IffProblem {
  const header = findChunk(form, 'VHDR');
  const body = findChunk(form, 'BODY')?.data;
  if (!body) return { problem: 'this 8SVX has no BODY, so no sound', offset: form.offset };
  if (!header || header.data.length < VHDR_BYTES)
    return { problem: 'this 8SVX has no whole VHDR', offset: (header ?? form).offset };
  const { data, offset } = header;
  const samplesPerSecond = data.readUInt16BE(12);
  const compression = data[15];
  if (samplesPerSecond === 0) return { problem: 'the sampling rate is 0', offset };
  if (compression > FIBONACCI)
    return { problem: `compression ${compression} is not supported`, offset };

  const layout = findChunk(form, 'CHAN')?.data;
  const count = layout?.length === 4 && layout.readUInt32BE() === STEREO ? 2 : 1;
  const length = Math.floor(body.length / count);
  const channels = Array.from({ length: count }, (_, channel) => {
    const bytes = new Int8Array(body.buffer, body.byteOffset + channel * length, length);
    return compression === FIBONACCI ? unpackFibonacci(bytes) : bytes;
  });
  return { samplesPerSecond, channels };
}
