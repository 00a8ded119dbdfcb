/** One item of an AmigaDOS template such as `TO=ON,PROCESS/K/N,APPEND/S`. */
export interface Item {
  /** The keyword and its aliases, in upper case. */
  names: string[];
  required: boolean;
  keywordOnly: boolean;
  isSwitch: boolean;
  isNumber: boolean;
  multiple: boolean;
  restOfLine: boolean;
}

export function parseTemplate(template: string): Item[] {
  return template
    .toUpperCase()
    .split(',')
    .filter(Boolean)
    .map((item) => {
      const [names, ...flags] = item.split('/');
      return {
        names: names.split('='),
        required: flags.includes('A'),
        keywordOnly: flags.includes('K'),
        isSwitch: flags.includes('S'),
        isNumber: flags.includes('N'),
        multiple: flags.includes('M'),
        restOfLine: flags.includes('F'),
      };
    });
}
