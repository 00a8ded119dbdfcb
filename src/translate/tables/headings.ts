// The words that people put above the columns of a table of replacements.

const words = (list: string): Set<string> => new Set(list.split(/\s+/));

const FROM =
  words(`from old find search source src before wrong incorrect typo misspelling misspelled
  misspelt mistake error original input pattern match term word phrase key bad avoid current
  deprecated abbreviation short existing alt von falsch suchen quelle ancien avant origen`);
const TO =
  words(`to new replace replacement replaced target destination dest dst after right correct
  correction corrected fix translation translated output value good preferred use instead substitute
  substitution suggestion expansion long result neu nach richtig ersetzen ersatz ziel nouveau destino`);
/** Two of these head the columns of a glossary, in either order. */
const LANGUAGES = words(`british american uk us gb usa english german french spanish italian dutch
  portuguese russian polish swedish chinese japanese korean simplified traditional deutsch englisch
  français español en de fr es it nl pt ru pl sv zh ja ko`);
/** Columns that are neither side of a rule. */
const OTHER = words(`note notes comment comments remark remarks reason description context category
  type status author date id no nr number count frequency example # kommentar bemerkung`);
/** These only qualify another word: "old name", "replace with". */
const FILLERS = words('name names text string spelling with by for what the form');

export type Role = 'from' | 'to' | 'language' | 'other';

function roleOfWord(word: string): Role | undefined {
  if (LANGUAGES.has(word)) return 'language';
  if (TO.has(word)) return 'to';
  if (FROM.has(word)) return 'from';
  return OTHER.has(word) ? 'other' : undefined;
}

/** What a cell would mean as a heading. In "old value" the first word decides. */
export function roleOf(cell: string | undefined): Role | undefined {
  if (!cell || cell.length > 40) return undefined;
  const parts = cell
    .replace(/(?<=\p{Ll})(?=\p{Lu})/gu, ' ')
    .toLowerCase()
    .match(/[\p{L}#]+/gu);
  const roles = parts?.filter((word) => !FILLERS.has(word)).map(roleOfWord);
  return roles?.includes(undefined) ? undefined : roles?.[0];
}
