import assert from 'node:assert/strict';
import { existsSync, globSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ROOT } from '../scripts/lib/project';
import { CLIPS_DEFAULTS } from '../src/clips/settings';
import { CONSOLE_DEFAULTS } from '../src/console/settings';
import { TRAIL_DEFAULTS } from '../src/trail/settings';

const read = (file) => readFileSync(join(ROOT, file), 'utf8');
const { contributes } = JSON.parse(read('package.json'));
const texts = JSON.parse(read('package.nls.json'));
const settings = Object.assign(
  {},
  ...contributes.configuration.map(({ properties }) => properties),
);
const commands = contributes.commands.map(({ command }) => command);
const pages = ['README.md', 'CHANGELOG.md', ...globSync('{docs,examples}/*.md', { cwd: ROOT })];

describe('the manifest', () => {
  it('has the defaults that the code has', () => {
    const sections = {
      console: {
        ...CONSOLE_DEFAULTS,
        ctrlR: false,
        recordTasks: false,
        recordOtherTerminals: false,
      },
      agents: { enabled: false },
      clips: CLIPS_DEFAULTS,
      trail: TRAIL_DEFAULTS,
    };
    const inCode = Object.entries(sections).flatMap(([section, defaults]) =>
      Object.entries(defaults).map(([name, value]) => [`backtrail.${section}.${name}`, value]),
    );
    const declared = Object.entries(settings).map(([name, setting]) => [name, setting.default]);
    assert.deepEqual(Object.fromEntries(declared), Object.fromEntries(inCode));
  });

  it('describes each setting, keeps it from workspaces, and has it in the manual', () => {
    for (const [name, { scope, description, markdownDescription }] of Object.entries(settings)) {
      assert.match(scope, /^(machine|application)$/, name);
      assert.ok(texts[(description ?? markdownDescription).slice(1, -1)], name);
      assert.ok(read('docs/settings.md').includes(`| \`${name}\` |`), name);
    }
  });

  it('has only declared commands in its menus and keys, each with a when clause', () => {
    for (const { command, submenu, when } of [
      ...Object.values(contributes.menus).flat(),
      ...contributes.keybindings,
    ]) {
      assert.ok(submenu || commands.includes(command) || command.startsWith('workbench.'), command);
      assert.ok(when, command);
    }
  });

  it('names only files and texts that exist', () => {
    const manifest = read('package.json');
    for (const [, key] of manifest.matchAll(/"%(.+?)%"/g)) assert.ok(key in texts, key);
    for (const [, file] of manifest.matchAll(/"(?:\.\/)?((?:media|syntaxes)\/.+?)"/g))
      assert.ok(existsSync(join(ROOT, file)), file);
  });
});

describe('the manual', () => {
  const anchors = (file) =>
    [...read(file).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );

  for (const page of pages) {
    it(`${page} has working links, and names only real commands and settings`, () => {
      const text = read(page).replace(/```.*?```/gs, '');
      for (const [link, path, anchor] of text.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)) {
        const file = path ? join(dirname(page), path) : page;
        assert.ok(
          existsSync(join(ROOT, file)) && (!anchor || anchors(file).includes(anchor)),
          link,
        );
      }
      const titles = contributes.commands.map(({ title }) => texts[title.slice(1, -1)]);
      for (const [, title] of text.matchAll(/\*\*Backtrail: (.*?)\*\*/g))
        assert.ok(titles.includes(title), title);
      for (const [, name] of text.matchAll(/`(backtrail\.\w+\.\w+)`/g))
        assert.ok(name in settings || commands.includes(name) || name.endsWith('.focus'), name);
    });
  }
});
