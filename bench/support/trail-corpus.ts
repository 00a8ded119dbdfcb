// Made-up commands and clips with the skew of real ones: a few words everywhere, most rare.

export function corpus(seed: number) {
  let state = seed;
  const random = (): number => {
    state = (state + 0x6d2b79f5) | 0;
    let t = Math.imul(state ^ (state >>> 15), state | 1);
    t ^= t + Math.imul(t ^ (t >>> 7), t | 61);
    return ((t ^ (t >>> 14)) >>> 0) / 2 ** 32;
  };
  const below = (n: number): number => Math.floor(random() * n);
  const pick = <T>(items: ArrayLike<T>): T => items[below(items.length)];
  const repeat = (n: number, make: () => string, gap = ''): string =>
    Array.from({ length: n }, make).join(gap);

  const syllable = () =>
    pick('bcdfghklmnprstvwttnnssrr') + pick('aeiouae') + pick([...'nrstl', '', '']);
  const words = Array.from({ length: 30_000 }, () => repeat(2 + below(2), syllable));
  const word = (): string => words[Math.floor(words.length ** random()) - 1];
  const hex = (n: number): string => repeat(n, () => pick('0123456789abcdef'));
  const han = (): string => repeat(2 + below(6), () => String.fromCharCode(0x4e00 + below(2000)));
  const path = (): string => `src/${word()}/${word()}.${pick(['ts', 'py', 'rs', 'go', 'json'])}`;
  const phrase = (): string => repeat(3 + below(6), word, ' ');

  const commands = [
    () => pick(['ls -la', 'git status', 'git pull --rebase', 'npm test', 'make -j8', 'cd ..']),
    () => `git commit -m "${phrase()}"`,
    () => `git checkout ${hex(8)}`,
    () => `vim ${path()}`,
    () => `grep -rn ${word()} src/${word()}`,
    () => `kubectl logs -f ${word()}-${hex(10)} -n ${word()}`,
    () => `curl -s https://${word()}.example/api/${word()}/${below(1e6)} | jq .${word()}`,
    () => `docker run --rm -it ${word()}:${below(9)}.${below(30)}`,
  ];
  const lines = [
    () =>
      `${path()}:${below(900)}:${below(80)}: ${pick(['warning', 'error', 'note'])}: ${phrase()}`,
    () => `${new Date(1.7e12 + below(3e10)).toISOString()} INFO [${word()}] ${phrase()}`,
    () => `    at ${word()}.${word()} (/home/dev/${path()}:${below(900)}:${below(80)})`,
    () => `  ✔ ${phrase()} (${below(500)}ms)`,
    () => `${hex(7)} ${phrase()}`,
    () => `GET /api/${word()}/${below(1e6)} 200 ${below(9000)} ${below(10) ? hex(16) : han()}`,
  ];
  return {
    random,
    pick,
    command: (): string => pick(commands)(),
    clip: (): string => pick([phrase, path, () => hex(32), () => repeat(8, pick(lines), '\n')])(),
  };
}
