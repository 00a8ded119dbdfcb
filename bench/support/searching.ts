// Searches as a window makes them, through the thread of this build or of another.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import type { SearchApi } from '../../src/trail/search/search-worker';
import { startThread } from '../../test/support/thread';
import { time } from './report';

const FIRST_PAGE = 50;

export const newFlag = () => new Int32Array(new SharedArrayBuffer(4));

export function openSearcher(build: string, home: string) {
  // The release searches in its one thread for the trail.
  const files = ['search', 'trail'].map((name) => join(build, `dist/${name}-worker.js`));
  const { api, close } = startThread<SearchApi>(files.find(existsSync)!, home);
  const timeSearch = (text: string) => time(() => api.search({ text }, FIRST_PAGE, newFlag()));
  return { api, close, timeSearch };
}

/** What people type: words, their starts, ids, numbers and parts of lines that they have seen. */
export function makeQueries(lines: string[], count: number, pick: <T>(items: ArrayLike<T>) => T) {
  const seen = (pattern: RegExp) => {
    const found = lines.flatMap((line) => line.match(pattern) ?? []);
    return () => pick(found);
  };
  const [word, pair] = [seen(/\b[A-Za-z_]{5,20}\b/g), seen(/[a-z]{4,} [a-z]{4,}/g)];
  const makers = Object.entries({
    'a word': word,
    'four letters': () => word().slice(0, 4),
    'the first 1 to 3 letters': () => word().slice(0, pick([1, 2, 3])),
    'two words of one line': () => pair().split(' ').reverse().join(' '),
    'two unrelated words': () => `${word()} ${word()}`,
    'a path': seen(/\w+\/[\w-]+\/[\w-]+\.\w+/g),
    'a hash': seen(/\b(?=\d*[a-f])[0-9a-f]{7,32}\b/g),
    'a number': seen(/\b\d{6}\b/g),
    'absent text': () => `${word()}_q${word().slice(0, 3)}`,
  });
  return Array.from({ length: count }, (_, i) => {
    const [kind, make] = makers[i % makers.length];
    return { kind, text: make() };
  });
}
