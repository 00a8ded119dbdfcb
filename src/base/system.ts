// The one place that reads which system this is. Prefer asking `base/` by meaning: `dataFolder`,
// `serveSocket`, `ignoresCase`, `replaceFile`, `findProgram`.

export const isWindows = process.platform === 'win32';
export const isMac = process.platform === 'darwin';
export const isLinux = process.platform === 'linux';
