import assert from 'node:assert/strict';
import { errorsOf, outline, parse, textOf } from './support.mjs';

const raw = String.raw;
const MARKS = { unquoted: 'u', quoted: 'q', bracket: 'b' };

function argumentsOf(text) {
  const file = parse(text);
  assert.deepEqual(errorsOf(file), []);
  return file.commands[0].args.map(({ delimiter, text }) => `${MARKS[delimiter]}:${text}`);
}

describe('the CMake language', () => {
  for (const [name, written, expected] of [
    ['no arguments', '', []],
    ['each kind of argument', 'a "b c" [[d e]]', ['u:a', 'q:b c', 'b:d e']],
    ['empty arguments', '"" [[]] [=[]=]', ['q:', 'b:', 'b:']],
    ['nested parentheses', '(a OR(b))c', ['u:(', 'u:a', 'u:OR', 'u:(', 'u:b', 'u:)', 'u:)', 'u:c']],
    ['a bracket with other closers inside', '[==[ ]] ]=] ]===] ]==]', ['b: ]] ]=] ]===] ']],
    ['a bracket that ends in a bracket', '[=[a]]=]', ['b:a]']],
    ['the first line break of a bracket', '[[\n\na\n]] [[\r\nb\r\n]]', ['b:\na\n', 'b:b\n']],
    ['brackets that open nothing', '[a] [=a a[[b]] [', ['u:[a]', 'u:[=a', 'u:a[[b]]', 'u:[']],
    ['comments among arguments', 'a # ) "\n b #[[ ) ]] c#d\n', ['u:a', 'u:b', 'u:c']],
    ['comment marks in arguments', raw`"#a" [[#b]] \#c`, ['q:#a', 'b:#b', raw`u:\#c`]],
    ['legacy quotes', '-Da="b c" a" "b"c"d', ['u:-Da="b c"', 'u:a" "b"c"d']],
    ['legacy quotes that hold a parenthesis', 'a"(b)"', ['u:a', 'q:(b)']],
    ['make variables', '$(A) -I$(B)/c $(a b)', ['u:$(A)', 'u:-I$(B)/c', 'u:$', 'u:(', 'u:a', 'u:b', 'u:)']],
    ['arguments that touch', '"a"b "c""d"', ['q:a', 'u:b', 'q:c', 'q:d']],
    ['escaped delimiters', raw`a\ b \( \" "\"" "\\"`, [raw`u:a\ b`, raw`u:\(`, raw`u:\"`, raw`q:\"`, raw`q:\\`]],
    ['line continuations', '"a\\\nb" "c\\\r\nd" "e\\\\\nf"', ['q:ab', 'q:cd', 'q:e\\\\\nf']],
    ['CRLF and a lone CR', '"a\r\nb"\r\n"c\rd"\re', ['q:a\nb', 'q:c\rd', 'u:e']],
    ['text beyond ASCII', 'é "😀" \u00A0', ['u:é', 'q:😀', 'u:\u00A0']],
  ]) {
    it(`reads ${name}`, () => {
      assert.deepEqual(argumentsOf(`f(${written})`), expected);
      // The comment keeps the command off the grammar's path for plain commands.
      assert.deepEqual(argumentsOf(`f(${written} #\n)`), expected);
    });
  }

  it('reads names in any case, with blanks before the parenthesis', () => {
    assert.equal(outline(parse('IF (a)\n\t_Set_2\t(b)\nEndIf()').body), 'if[_set_2] endif');
  });

  it('takes names of object members for ordinary names', () => {
    assert.equal(outline(parse('__proto__()\nconstructor(__proto__)').body), '__proto__ constructor');
  });

  it('accepts files without commands', () => {
    for (const text of ['', '\n', '\uFEFF', '#', '#[[\n]]', '#[=', ' \t\r\n']) {
      const { commands, errors } = parse(text);
      assert.deepEqual([commands, errors], [[], []], JSON.stringify(text));
    }
  });

  it('counts a byte-order mark in offsets', () => {
    const file = parse('\uFEFFset(a)');
    assert.deepEqual([file.commands[0].start, file.errors], [1, []]);
  });

  it('lists comments without their line ends', () => {
    const file = parse('# a\r\nf(#[=[b\n]=] # c\r\n) #[[d]] # e');
    assert.deepEqual(
      file.comments.map((comment) => textOf(file, comment)),
      ['# a', '#[=[b\n]=]', '# c', '#[[d]]', '# e'],
    );
  });

  it('nests every kind of block', () => {
    const names = 'function macro block while foreach if a elseif b else c endif endforeach endwhile endblock endmacro';
    const file = parse(`${names} endfunction `.replaceAll(' ', '()\n'));
    assert.equal(
      outline(file.body),
      'function[macro[block[while[foreach[if[a] elseif[b] else[c] endif] endforeach] endwhile] endblock] endmacro] endfunction',
    );
  });

  it('reads a command that is too long to be one token', () => {
    assert.equal(argumentsOf(`f(${'word "two words" '.repeat(1000)})`).length, 2000);
  });
});

describe('templates', () => {
  const show = (template) =>
    typeof template === 'string'
      ? template
      : template.map((part) => (typeof part === 'string' ? part : `<${part.namespace} ${show(part.name)}>`)).join('');
  const argument = (written) => parse(`f(${written})`).commands[0].args[0];

  for (const [written, expected] of [
    ['a${b}c$ENV{d}$CACHE{e}', 'a<variable b>c<environment d><cache e>'],
    ['${a_${b}_$ENV{c}}', '<variable a_<variable b>_<environment c>>'],
    ['"${}"', '<variable >'],
    ['${a/b.c+d-e}', '<variable a/b.c+d-e>'],
    ['$ENV{Files\\(x86\\)}', '<environment Files(x86)>'],
    ['"\\${a} $a $ {a} } $<b:c> @d@"', '${a} $a $ {a} } $<b:c> @d@'],
    ['$${a}', '$<variable a>'],
    ['"\\t\\n\\r\\\\\\ \\;"', '\t\n\r\\ \\;'],
    ['${a\\;b}', '<variable a;b>'],
    ['"${a\\\nb}"', '<variable ab>'],
    ['[[${a}\\n]]', '${a}\\n'],
  ]) {
    it(`decodes ${JSON.stringify(written)}`, () => {
      const { template, error } = argument(written);
      assert.deepEqual([show(template), error], [expected, undefined]);
    });
  }

  for (const [written, expected, reason] of [
    ['${FO', '<variable FO>', /no closing "}"/],
    ['"${FO and more"', '<variable FO> and more', /no closing "}"/],
    ['${a${', '<variable a<variable >>', /no closing "}"/],
    ['"${a b}"', '<variable a> b}', /cannot contain " "/],
    ['$env{a}', '$env{a}', /no \$env\{\} references/],
    ['"C:\\Users"', 'C:\\Users', /"\\U" is not an escape/],
  ]) {
    it(`keeps the fault of ${written} for evaluation, which may never come`, () => {
      const { template, error } = argument(written);
      assert.equal(show(template), expected);
      assert.match(error, reason);
      assert.deepEqual(parse(`f(${written})`).errors, []);
    });
  }

  it('places references in the source, past continuations and CRLF', () => {
    const text = 'f("a\r\nb\\\n${c}\\\r\n${d\\\ne}")';
    const references = parse(text).commands[0].args[0].template.filter((part) => typeof part !== 'string');
    assert.deepEqual(
      references.map(({ offset, length }) => text.slice(offset, offset + length)),
      ['${c}', '${d\\\ne}'],
    );
  });

  it('places a repeated argument anew each time', () => {
    const { commands } = parse('f(${a} b)\nlonger(b ${a})');
    assert.deepEqual(
      commands.flatMap(({ args }) => args.map(({ offset, template }) => [offset, template[0].offset])),
      [
        [2, 2],
        [7, undefined],
        [7, undefined],
        [9, 9],
      ],
    );
  });
});
