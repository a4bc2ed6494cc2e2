import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';

const require = createRequire(import.meta.url);
const { contributes } = require('../../package.json');
const fromRoot = (path) => require.resolve(`../../${path}`);

describe('the TextMate grammar', () => {
  it('gives the scopes that scopes.txt marks', () => {
    const checker = require.resolve('vscode-tmgrammar-test/dist/unit.js');
    const args = [checker, '--grammar', fromRoot(contributes.grammars[0].path), require.resolve('./scopes.txt')];
    const { status, stdout, stderr } = spawnSync(process.execPath, args, { encoding: 'utf8' });
    assert.equal(status, 0, stdout + stderr);
    assert.match(stdout, /run successfuly/);
  });
});

describe('the language configuration', () => {
  const { indentationRules, onEnterRules, wordPattern } = JSON.parse(
    readFileSync(fromRoot(contributes.languages[0].configuration)),
  );

  it('indents the bodies of blocks, and arguments below a lone "("', () => {
    const lines = [
      'FUNCTION (f)',
      '  if(A)',
      '    set( # note',
      '      if_any',
      '    )',
      '  elseif(B)',
      '    iffy()',
      '    # if(C)',
      '  else()',
      '    else_where()',
      '  EndIf()',
      'endfunction()',
    ];
    const matches = ({ pattern, flags }, line) => new RegExp(pattern, flags).test(line);
    let level = 0;
    for (const line of lines) {
      if (matches(indentationRules.decreaseIndentPattern, line)) level--;
      assert.equal('  '.repeat(level) + line.trim(), line);
      if (matches(indentationRules.increaseIndentPattern, line)) level++;
    }
  });

  it('indents after Enter in a command without waiting for the server', () => {
    const actionAt = (marked) => {
      const [, previousLineText = '', beforeText, afterText] = /^(?:(.*)\n)?(.*)\|(.*)$/.exec(marked);
      const texts = Object.entries({ previousLineText, beforeText, afterText });
      const fits = (pattern, text) => !pattern || new RegExp(pattern.pattern ?? pattern, pattern.flags).test(text);
      return onEnterRules.find((rule) => texts.every(([name, text]) => fits(rule[name], text)))?.action.indent;
    };
    const expected = {
      'set(|)': 'indentOutdent',
      'set(A "b)"|)': 'indent',
      '  b|)': 'none',
      '  b (c))|': 'outdent',
      'IF(A AND\n  B)|': 'none',
      '  set(A (b))|': undefined,
      '  )|': undefined,
      '  # b)|': undefined,
    };
    assert.deepEqual(Object.fromEntries(Object.keys(expected).map((marked) => [marked, actionAt(marked)])), expected);
  });

  it('keeps the names of variables, targets and files whole', () => {
    const words = 'link(my-app Qt6::Core ${A_B}/main.c)'.match(new RegExp(wordPattern, 'g'));
    assert.deepEqual(words, ['link', 'my-app', 'Qt6::Core', 'A_B', 'main.c']);
  });
});
