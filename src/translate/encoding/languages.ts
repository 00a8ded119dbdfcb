// What ordinary text looks like in each legacy encoding. Of two that fit alike, the first is named.

/** The letters beyond ASCII of each language, or of close ones. */
export const WESTERN = [
  'àâæçéèêëîïôœùûüÿ', // French
  'äöüßé', // German
  'áéíñóúü', // Spanish
  'áâãàçéêíóôõúü', // Portuguese
  'àçéèíìïóòúùü', // Italian and Catalan
  'áéèëïóöü', // Dutch
  'åäöæøéóòô', // Nordic
  'äöõüšž', // Finnish and Estonian
  'áæðéíóöøúýþ', // Icelandic and Faroese
];

const CENTRAL = [
  'ąćęłńóśźż', // Polish
  'áčďéěíňóřšťúůýž', // Czech
  'áäčďéíĺľňóôŕšťúýž', // Slovak
  'áéíóöőúüű', // Hungarian
  'čćđšž', // Croatian and Slovene
  'ăâîşţ', // Romanian
];

export const LATIN: Record<string, string[]> = {
  'windows-1250': CENTRAL,
  'iso-8859-2': CENTRAL,
  'windows-1254': ['âçğıîöşûü'],
  'windows-1257': ['ąčęėįšųūž', 'āčēģīķļņšūž'],
  cp850: WESTERN,
  macintosh: WESTERN,
  cp852: CENTRAL,
};

const CYRILLIC = 'оеаиінтсрвл';

/** The commonest letters, which make up about two thirds of a text. */
export const OTHER_SCRIPTS: Record<string, string> = {
  'windows-1251': CYRILLIC,
  cp866: CYRILLIC,
  'koi8-r': CYRILLIC,
  'iso-8859-5': CYRILLIC,
  'windows-1253': 'αάοόιίεέτσνηρ',
  'windows-1255': 'יוהלמרתבאש',
  'windows-1256': 'اليمونرتبةد',
  'windows-874': 'านรอกเงม่้ัยลวดี',
};

/** The two bytes of punctuation and of the characters that each standard lists as the common ones. */
export const DOUBLE_BYTE: Record<string, RegExp> = {
  shift_jis: /\x81[\x40-\x7e]|\x82[\x4f-\x58\x9f-\xf1]|\x83[\x40-\x96]|[\x88-\x98][\x40-\xfc]/,
  'euc-kr': /[\xa1\xb0-\xc8][\xa1-\xfe]/,
  gbk: /[\xa1\xa3\xb0-\xd7][\xa1-\xfe]/,
  'euc-jp': /[\xa1\xa3-\xa5\xb0-\xcf][\xa1-\xfe]/,
  big5: /[\xa1\xa4-\xc6][\x40-\x7e\xa1-\xfe]/,
};
