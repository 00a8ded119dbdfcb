// Stands in for `osascript -l JavaScript FILE`: runs the file with the few Cocoa objects that it uses.
// The pasteboard is board.json in the folder of $STAND_IN, and each read is noted in reads.txt there.
import { appendFileSync, readFileSync, readSync, renameSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { runInNewContext } from 'node:vm';

const file = (name) => join(process.env.STAND_IN, name);
const delay = (seconds) =>
  Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, seconds * 1000);

function load() {
  const state = JSON.parse(readFileSync(file('board.json'), 'utf8'));
  if (state.fault === 'crash') throw new Error('execution error');
  return state;
}

function save(state) {
  writeFileSync(file('next.json'), JSON.stringify(state));
  renameSync(file('next.json'), file('board.json'));
  return true;
}

// The real bridge gives 64-bit numbers as strings.
const nsData = (bytes) => ({
  bytes,
  length: String(bytes?.length),
  isNil: () => !bytes,
  base64EncodedStringWithOptions: () => ({ js: bytes.toString('base64') }),
});

const generalPasteboard = {
  get changeCount() {
    return String(load().count);
  },
  get types() {
    return Object.keys(load().formats);
  },
  get clearContents() {
    return save({ count: load().count + 1, formats: {} });
  },
  dataForType(type) {
    appendFileSync(file('reads.txt'), `${type}\n`);
    const data = load().formats[type];
    return nsData(typeof data === 'string' ? Buffer.from(data, 'base64') : undefined);
  },
  setDataForType({ bytes }, type) {
    const { count, formats } = load();
    return save({ count, formats: { ...formats, [type]: bytes.toString('base64') } });
  },
};

const $ = Object.assign((text) => ({ dataUsingEncoding: () => nsData(Buffer.from(text)) }), {
  NSPasteboard: { generalPasteboard },
  NSData: {
    alloc: { initWithBase64EncodedStringOptions: (text) => nsData(Buffer.from(text, 'base64')) },
  },
  NSString: { alloc: { initWithDataEncoding: ({ bytes }) => ({ js: bytes.toString() }) } },
  NSBitmapImageRep: {
    imageRepWithData: ({ bytes }) => ({
      isNil: () => false,
      representationUsingTypeProperties: () => nsData(Buffer.from(`PNG of ${bytes}`)),
    }),
  },
  NSFileHandle: {
    fileHandleWithStandardOutput: { writeData: ({ bytes }) => writeFileSync(1, bytes) },
    fileHandleWithStandardInput: {
      get availableData() {
        const bytes = Buffer.alloc(16384);
        return nsData(bytes.subarray(0, readSync(0, bytes)));
      },
    },
  },
});

runInNewContext(readFileSync(process.argv.at(-1), 'utf8'), {
  $,
  delay,
  ObjC: { import() {}, deepUnwrap: (value) => value },
});
