export type Span = [start: number, end: number];
export type Finder = (text: string) => Iterable<Span>;

/** A variable, a command's output, a template's hole or a row of stars is not the secret itself. */
const STAND_IN =
  /^(?:\$[({]|\$[A-Za-z_]\w*[;,)&]*$|\$env:|\$\d$|`|\{\{|\{\w*\}$|%\w+%$|%s$|<[\w -]+>$|[*.…•]+$)/;

export const isLiteral = (value: string): boolean => !STAND_IN.test(value);
