interface Setting {
  default: unknown;
  description?: string;
  markdownDescription?: string;
  enum?: string[];
}

export interface Section {
  title: string;
  order: number;
  properties: Record<string, Setting>;
}

const INTRO = `# Settings

<!-- The build writes this page from manifest/. -->

Set these in your user settings; a workspace's values are ignored. In a remote or browser window, those that name a program or folder belong on the Remote tab. The extension copies them to \`settings.json\` in [the data folder](store.md), for consoles and the command line. Without VS Code, write that file yourself, with the same names.
`;

function row([name, setting]: [string, Setting]): string {
  const text = (setting.markdownDescription ?? setting.description ?? '').replace(
    /`#(.*?)#`/g,
    '`$1`',
  );
  const values = setting.enum
    ? ` One of ${setting.enum.map((value) => `\`${value}\``).join(', ')}.`
    : '';
  const cells = [
    `\`${name}\``,
    `\`${JSON.stringify(setting.default).replaceAll('","', '", "')}\``,
    text + values,
  ];
  return `| ${cells.map((cell) => cell.replaceAll('|', '\\|').replace(/\s*\n\s*/g, ' ')).join(' | ')} |\n`;
}

export function settingsPage(sections: Section[]): string {
  const table = ({ title, properties }: Section): string =>
    `\n## ${title}\n\n| Setting | Default | Meaning |\n| --- | --- | --- |\n${Object.entries(properties).map(row).join('')}`;
  return (
    INTRO +
    sections
      .toSorted((a, b) => a.order - b.order)
      .map(table)
      .join('')
  );
}
