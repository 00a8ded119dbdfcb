// Each feature declares its commands, menus and settings in manifest/FEATURE.json, in plain English.
// This joins them into package.json and moves the text into package.nls.json for translators.
import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './project';
import { type Section, settingsPage } from './settings-page';

type Json = string | number | boolean | null | Json[] | { [key: string]: Json };
type JsonObject = { [key: string]: Json };

const TEXT_FIELDS = new Set([
  'title',
  'shortTitle',
  'category',
  'label',
  'name',
  'contextualTitle',
  'contents',
  'description',
  'markdownDescription',
  'enumDescriptions',
  'markdownEnumDescriptions',
  'altText',
]);
/** Fields that say which entry of a list this is, so that its keys survive reordering. */
const NAME_FIELDS = ['command', 'id', 'view'];

const isObject = (value: Json | undefined): value is JsonObject =>
  typeof value === 'object' && value !== null && !Array.isArray(value);
const read = (file: string): JsonObject => JSON.parse(readFileSync(join(ROOT, file), 'utf8'));

function merge(left: Json | undefined, right: Json): Json {
  if (Array.isArray(left) && Array.isArray(right)) return [...left, ...right];
  if (!isObject(left) || !isObject(right)) return right;
  const merged = { ...left };
  for (const [key, value] of Object.entries(right)) merged[key] = merge(left[key], value);
  return merged;
}

function extractText(value: Json, path: string, isText: boolean, texts: JsonObject): Json {
  if (typeof value === 'string' && isText) {
    let key = path;
    for (let n = 2; key in texts; n++) key = `${path}.${n}`;
    texts[key] = value;
    return `%${key}%`;
  }
  if (Array.isArray(value)) {
    return value.map((item, index) => {
      const name = isObject(item) && NAME_FIELDS.map((field) => item[field]).find(Boolean);
      return extractText(item, `${path}.${name || index}`, isText, texts);
    });
  }
  if (!isObject(value)) return value;
  return Object.fromEntries(
    Object.entries(value).map(([key, item]) => {
      if (key === 'default') return [key, item];
      const inner = key.startsWith('backtrail.') || !path ? key : `${path}.${key}`;
      return [key, extractText(item, inner, TEXT_FIELDS.has(key), texts)];
    }),
  );
}

/** The settings editor would list them by name, and the manifest has the important ones first. */
function numberSettings(sections: Section[]): void {
  for (const { properties } of sections)
    Object.values(properties).forEach((setting, order) => Object.assign(setting, { order }));
}

/** Moves the few settings that matter most into a section of their own, where the editor opens. */
function liftMainSettings(sections: Section[], names: string[]): void {
  const main: Section = { title: 'Main Settings', order: 0, properties: {} };
  for (const name of names) {
    const home = sections.find(({ properties }) => name in properties);
    if (!home) throw new Error(`No file in manifest/ declares the main setting ${name}.`);
    main.properties[name] = home.properties[name];
    delete home.properties[name];
  }
  sections.unshift(main);
}

/** The generated files, by their path in the project. */
export function generateManifest(): Record<string, string> {
  const { texts, mainSettings, ...parts } = readdirSync(join(ROOT, 'manifest'))
    .sort()
    .reduce<Json>((all, file) => merge(all, read(`manifest/${file}`)), {}) as JsonObject;
  const sections = parts.configuration as unknown as Section[];
  liftMainSettings(sections, mainSettings as string[]);
  numberSettings(sections);
  const nls = { ...(texts as JsonObject) };
  const contributes = extractText(parts, '', false, nls);
  const format = (value: Json): string => JSON.stringify(value, null, 2) + '\n';
  return {
    'package.json': format({ ...read('package.json'), contributes }),
    'package.nls.json': format(nls),
    'docs/settings.md': settingsPage(sections),
  };
}
