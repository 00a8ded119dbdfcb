import fc from 'fast-check';
import assert from 'node:assert/strict';
import { join } from 'node:path';
import { createRegistry } from 'vscode-tmgrammar-test/dist/common';
import { ROOT } from '../../scripts/lib/project';
import { kindOfLine } from '../../src/translate/rules/lines';
import { parseRuleFile } from '../../src/translate/rules/parse';
import { SEED } from './support';

describe('translate: the grammar', () => {
  let grammar;
  before(async () => {
    const path = join(ROOT, 'syntaxes/translate.tmLanguage.json');
    const registry = createRegistry([{ path, scopeName: 'source.translate' }]);
    grammar = await registry.loadGrammar('source.translate');
  });
  const tokens = (line) => grammar.tokenizeLine(line, null).tokens;

  for (const [line, expected] of [
    ['# a\\_b', '#=punctuation| a\\_b=comment'],
    ['$line 75', '$line=keyword|75=constant'],
    ['$lines 75', '$lines=invalid|75=constant'],
    ['a\\n\\_b\\q\\', 'a=variable|\\n=constant|\\_=keyword|b=string|\\q=invalid|\\=constant'],
    ['\\\\_\\_', '\\\\=constant|_=variable|\\_=keyword'],
    ['Doc "a b" c', 'Doc=entity|"a b"=string|c=string'],
  ]) {
    it(`colours ${line}`, () => {
      const parts = tokens(line)
        .map((token) => [line.slice(token.startIndex, token.endIndex), token.scopes.at(-1)])
        .filter(([text]) => text.trim())
        .map(([text, scope]) => `${text}=${scope.split('.')[0]}`);
      assert.equal(parts.join('|'), expected);
    });
  }

  it('agrees with the parser on the kind of each line, and on wrong escapes', () => {
    const unit = fc.constantFrom(
      ...[
        '\\',
        '\\_',
        '\\_',
        '_',
        'n',
        'a',
        ' ',
        ' ',
        '\t',
        '"',
        ' "a" ',
        ' "\\_" ',
        '#',
        '$',
        'é',
      ],
      ...['\\x', '4', '\\u{', '}', '\\u{D800}', '\\u{110000}', '\\u{10FFFF}', '\\u{00dfff}'],
    );
    fc.assert(
      fc.property(fc.string({ unit, maxLength: 7 }), (line) => {
        const scopes = tokens(line).flatMap((token) => token.scopes);
        const coloured = /^(?:meta\.)?(comment|variable|rule|entry)/.exec(scopes[1])?.[1];
        const kind = kindOfLine(line);
        const { problems, entries } = parseRuleFile('\n' + line);
        if (kind === 'blank') assert.equal(coloured, undefined);
        else if (kind !== 'entry' || entries.length > 0) assert.equal(coloured, kind);
        if (kind !== 'rule') return;
        assert.deepEqual(
          scopes.some((scope) => scope.startsWith('invalid')),
          problems.some(
            ({ severity, message }) =>
              severity === 'error' && !message.startsWith('A rule needs text'),
          ),
        );
      }),
      { ...SEED, numRuns: 5000 },
    );
  });
});
