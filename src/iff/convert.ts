// IFF pictures and sounds as the files that today's viewers open.
import { encode } from 'fast-png';
import { read8svx, type Sound } from './8svx';
import { type Form, formsOf, type IffProblem, isProblem, readIff } from './chunks';
import { readIlbm } from './ilbm';

const WAV_HEADER_BYTES = 44;

function firstForm(file: Buffer, type: string): Form | IffProblem {
  const root = readIff(file);
  if (isProblem(root)) return root;
  for (const form of formsOf(root)) if (form.type === type) return form;
  return { problem: `there is no ${type} form`, offset: 0 };
}

export function ilbmToPng(file: Buffer): Uint8Array | IffProblem {
  const form = firstForm(file, 'ILBM');
  const picture = isProblem(form) ? form : readIlbm(form);
  if (isProblem(picture)) return picture;
  return encode({ width: picture.width, height: picture.height, data: picture.rgba });
}

/** 8-bit PCM, whose samples are unsigned and interleaved. */
function writeWav({ samplesPerSecond, channels }: Sound): Buffer {
  const count = channels.length;
  const size = channels[0].length * count;
  const wav = Buffer.alloc(WAV_HEADER_BYTES + size + (size % 2));
  wav.write('RIFF', 0);
  wav.writeUInt32LE(wav.length - 8, 4);
  wav.write('WAVEfmt ', 8);
  wav.writeUInt32LE(16, 16);
  wav.writeUInt16LE(1, 20);
  wav.writeUInt16LE(count, 22);
  wav.writeUInt32LE(samplesPerSecond, 24);
  wav.writeUInt32LE(samplesPerSecond * count, 28);
  wav.writeUInt16LE(count, 32);
  wav.writeUInt16LE(8, 34);
  wav.write('data', 36);
  wav.writeUInt32LE(size, 40);
  for (let i = 0; i < size; i++)
    wav[WAV_HEADER_BYTES + i] = channels[i % count][Math.floor(i / count)] + 128;
  return wav;
}

export function svxToWav(file: Buffer): Uint8Array | IffProblem {
  const form = firstForm(file, '8SVX');
  const sound = isProblem(form) ? form : read8svx(form);
  return isProblem(sound) ? sound : writeWav(sound);
}
