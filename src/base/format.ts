/** Control characters, and the direction overrides that can make text read as other text. */
const UNSAFE = /[\0-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069]/g;

/** Text that a terminal or label shows rather than obeys. Tabs and newlines stay. */
export function visible(text: string): string {
  return text.replace(UNSAFE, (char) => {
    const code = char.charCodeAt(0);
    return code < 0x20 ? String.fromCharCode(0x2400 + code) : code === 0x7f ? '␡' : '�';
  });
}

/** A preview on one line, of at most `width` characters. */
export function oneLine(text: string, width = 200): string {
  const start = text.trimStart().slice(0, width * 8);
  const chars = [
    ...visible(
      start
        .trimEnd()
        .replace(/\s*[\r\n]\s*/g, ' ⏎ ')
        .replace(/\t/g, ' '),
    ),
  ];
  const whole = chars.length <= width && start.length < width * 8;
  return whole ? chars.join('') : chars.slice(0, width - 1).join('') + '…';
}

export function formatBytes(bytes: number): string {
  const units = ['B', 'KB', 'MB', 'GB'];
  const power = Math.min(units.length - 1, Math.floor(Math.log2(Math.max(1, bytes)) / 10));
  const value = bytes / 1024 ** power;
  return `${Number(value.toFixed(value < 10 ? 1 : 0))} ${units[power]}`;
}
