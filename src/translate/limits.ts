/** A million rules of 60 bytes each. The automaton takes up to 25 times the size of their FROMs. */
export const MAX_RULE_FILE_BYTES = 64 * 1024 * 1024;
/** Twice the million rules that must work; lines can be counted before anything is parsed. */
export const MAX_RULE_FILE_LINES = 2_000_000;
/** Bounds the text that a match holds back, and the largest single piece of output. */
export const MAX_RULE_LINE_LENGTH = 1_000_000;
/** Far more than a glossary has languages; each row is held with all its cells. */
export const MAX_TABLE_COLUMNS = 1000;
/** Files that include one another twice over would otherwise multiply without end. */
export const MAX_INCLUDES = 100;
/** Of errors, and of warnings. Past this it is the wrong file, and a longer list helps nobody. */
export const MAX_PROBLEMS = 1000;
/** Files in one run; their names are all held and checked before the first is written. */
export const MAX_FILES = 100_000;
/** Wrapping holds back up to one line. */
export const MAX_WRAP_COLUMNS = 100_000;
/** How much of a pipe is held while its encoding and line ends are still unknown. */
export const MAX_LOOKAHEAD_BYTES = 16 * 1024 * 1024;
/** How long a silent pipe is waited for in that time, so that `tail -f` still flows. */
export const MAX_LOOKAHEAD_PAUSE_MS = 500;
/** Of each side of a diff, which crosses the extension host's thread as one string. */
export const MAX_DIFF_BYTES = 4 * 1024 * 1024;
/** The diff of many files loads them all at once. */
export const MAX_DIFF_FILES = 300;
/** Characters that rules may add to an editor's text or a clip, which is held whole in memory. */
export const MAX_TEXT_GROWTH = 64 * 1024 * 1024;
