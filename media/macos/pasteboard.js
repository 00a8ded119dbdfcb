// Run by `osascript -l JavaScript`. It answers one line of JSON with another, until its input ends.
// src/clips/sources/macos/ decides what may be read; this reads only when asked to.
/* global $, ObjC, delay */
ObjC.import('AppKit');

const LOOK_SECONDS = 0.025;
const LOOKS_PER_WAIT = 20;
const PNG_FILE_TYPE = 4;
const board = $.NSPasteboard.generalPasteboard;

const changeCount = () => Number(board.changeCount);
const listTypes = () => ObjC.deepUnwrap(board.types) || [];

/** A program clears the pasteboard, which moves the count, and then adds its types one by one. */
function settledTypes() {
  let types = listTypes();
  for (let look = 0; look < LOOKS_PER_WAIT; look++) {
    delay(LOOK_SECONDS);
    const before = types;
    types = listTypes();
    if (types.length > 0 && types.length === before.length) break;
  }
  return types;
}

const requests = {
  count: () => ({ count: changeCount() }),

  /** Waits half a second at most, so that silence means a fault. */
  wait({ since }) {
    for (let look = 0; look < LOOKS_PER_WAIT && changeCount() === since; look++)
      delay(LOOK_SECONDS);
    const count = changeCount();
    return count === since ? { count } : { count, types: settledTypes() };
  },

  /** Reads nothing if the copy, or its list of types, is not the one that was judged. */
  read({ count, typeCount, type, maxBytes }) {
    const isSame = () => changeCount() === count && listTypes().length === typeCount;
    if (!isSame()) return { changed: true };
    let data = board.dataForType(type);
    if (!data.isNil() && type === 'public.tiff') {
      const bitmap = $.NSBitmapImageRep.imageRepWithData(data);
      data = bitmap.isNil()
        ? bitmap
        : bitmap.representationUsingTypeProperties(PNG_FILE_TYPE, $({}));
    }
    if (!isSame()) return { changed: true };
    if (data.isNil()) return {};
    const size = Number(data.length);
    return size > maxBytes ? { size } : { size, data: data.base64EncodedStringWithOptions(0).js };
  },

  write({ formats }) {
    // The bridge calls a method without arguments when it is named.
    void board.clearContents;
    const put = (type) =>
      board.setDataForType(
        $.NSData.alloc.initWithBase64EncodedStringOptions(formats[type], 0),
        type,
      );
    return { written: Object.keys(formats).every(put) };
  },
};

/** Requests are ASCII, and come one at a time. */
function readRequest() {
  const parts = [];
  do {
    const data = $.NSFileHandle.fileHandleWithStandardInput.availableData;
    if (Number(data.length) === 0) return undefined;
    parts.push($.NSString.alloc.initWithDataEncoding(data, $.NSUTF8StringEncoding).js);
  } while (!parts[parts.length - 1].endsWith('\n'));
  return JSON.parse(parts.join(''));
}

for (let request = readRequest(); request; request = readRequest()) {
  const answer = $(JSON.stringify(requests[request.name](request)) + '\n');
  $.NSFileHandle.fileHandleWithStandardOutput.writeData(
    answer.dataUsingEncoding($.NSUTF8StringEncoding),
  );
}
