import { eastAsianWidth } from 'get-east-asian-width';

/** The columns that one character takes on a terminal: 0, 1 or 2. */
export const columnsOf = (char: string): number =>
  /[\p{Mn}\p{Me}\p{Cf}]/u.test(char) ? 0 : eastAsianWidth(char.codePointAt(0)!);
