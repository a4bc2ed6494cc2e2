import assert from 'node:assert/strict';
import fc from 'fast-check';
import { commandArticle, keywordArticle, pageArticle } from '../../server/src/features/documentation/articles.ts';
import { excerpt } from '../../server/src/features/documentation/prose.ts';
import { manualOf } from '../../server/src/reference/manual.ts';
import { expectations, fit } from '../../server/src/reference/matching.ts';
import { Pages } from '../../server/src/reference/pages.ts';
import { parseRst } from '../../server/src/reference/rst.ts';
import { INSTALLATION } from '../support/cmake.mjs';
import { DISK } from '../support/manual.mjs';

/** `files` are named from the installation's root. */
function hostOf(files) {
  const texts = new Map(Object.entries(files).map(([name, text]) => [`/cmake/${name}`, text]));
  const reads = [];
  return {
    reads,
    bytes: (path) =>
      reads.push(path) && texts.has(path) ? Buffer.from(texts.get(path)).toString('latin1') : undefined,
    entries: (folder) =>
      [...texts.keys()].filter((path) => path.startsWith(`${folder}/`)).map((path) => path.slice(folder.length + 1)),
  };
}

const manualWith = (files) => manualOf(hostOf(files), { root: '/cmake', version: '3.25.1' });
const markdown = (rst, room = Infinity) => excerpt(parseRst(rst), room);
const page = (files) => excerpt(new Pages(hostOf(files), '/cmake').read('module', 'M'), Infinity);
const signatures = (rst) =>
  manualWith({ 'Help/command/paint.rst': rst })
    .overloads('paint')
    .map(({ usage }) => usage.signature);

describe('reStructuredText as Markdown', () => {
  const CASES = [
    ['literals', 'Use ``a<b>_`c`` here.', 'Use ``a<b>_`c`` here.'],
    ['roles', ':command:`set`, :variable:`X <Y_<LANG>>` and :ref:`lists <Lists>`', '`set()`, `X` and lists'],
    ['a name with a placeholder', ':variable:`CMAKE_<LANG>_FLAGS`', '`CMAKE_<LANG>_FLAGS`'],
    ['links', 'See `the site <https://x.test>`_ and `Other`_.', 'See the site and Other.'],
    ['what Markdown would take for markup', '# <b> [a](b)', '\\# \\<b> \\[a\\](b)'],
    ['bullets', '* one\n  more\n* two', '- one more\n- two'],
    ['definitions', '``A``\n  First.\n\n``B``\n  Second.', '- `A`: First.\n- `B`: Second.'],
    ['fields', ':Default: ``OFF``', '- Default: `OFF`'],
    ['literal blocks', 'So::\n\n  a\n    b', 'So:\n\n```text\na\n  b\n```'],
    ['code blocks', '.. code-block:: cmake\n  :caption: x\n\n  set(A)', '```cmake\nset(A)\n```'],
    ['notes', '.. deprecated:: 3.0\n\n  Avoid it.', '**Deprecated since 3.0.** Avoid it.'],
    ['comments, labels and contents', '.. _a:\n\n.. only:: html\n\n  .. contents::\n\nText.', 'Text.'],
    ['the first section only', 'Title\n-----\n\nOne.\n\nMore\n^^^^\n\nTwo.', 'One.'],
  ];
  for (const [name, rst, expected] of CASES) it(`reads ${name}`, () => assert.equal(markdown(rst), expected));

  it('stops at a whole block, without announcing what it leaves out', () => {
    const long = 'word '.repeat(40);
    assert.equal(
      markdown(`The first sentence is long enough to stand. These follow:\n\n* ${long}`, 80),
      'The first sentence is long enough to stand.',
    );
  });

  it('says that a list goes on', () => {
    assert.match(markdown('* an item of some length\n'.repeat(20), 60), /length\n- …$/);
  });
});

describe('a page', () => {
  it('takes in includes, with their indentation and substitutions', () => {
    const files = {
      'Help/module/M.rst':
        '.. |A| replace:: big\n   |B|\n.. |B| replace:: café\n\n* .. include:: x\n\n.. note::\n\n  .. include:: /part.txt',
      'Help/part.txt': 'A |A|.\r\n',
    };
    assert.match(page(files), /\*\*Note:\*\* A big café\.$/);
  });

  it("takes a module's comments in both styles, and none of its code", () => {
    const files = {
      'Help/module/M.rst': '.. cmake-module:: ../../Modules/M.cmake',
      'Modules/M.cmake': '# licence\n#[==[.rst:\nOne.\n#]==]\nset(A)\n#.rst:\n# Two.\nset(B)\n',
    };
    assert.equal(page(files), 'One.\n\nTwo.');
  });

  it('may include itself, or a file that is missing', () => {
    const text = 'Once.\n\n.. include:: M.rst\n.. include:: M.rst\n.. include:: gone.rst';
    assert.match(page({ 'Help/module/M.rst': text }), /^Once\./);
  });

  it('may have substitutions that grow without end', () => {
    assert.match(page({ 'Help/module/M.rst': `.. |A| replace:: ${'|A| '.repeat(200)}\n\nGo |A|` }), /^Go /);
  });

  it('is read once, and only from within the installation', () => {
    const host = hostOf({ 'Help/module/M.rst': '.. include:: ../../../outside.rst' });
    const pages = new Pages(host, '/cmake');
    for (const name of ['M', 'M', '../M']) pages.read('module', name);
    assert.deepEqual(host.reads, ['/cmake/Help/module/M.rst']);
  });

  it('that the bundled index lacks is known by its title', () => {
    const manual = manualWith({ 'Help/command/a.rst': '', 'Help/prop_tgt/TINT_LANG.rst': 'TINT_<LANG>\n-----------' });
    assert.equal(manual.names('prop_tgt').find('TINT_CXX'), 'TINT_<LANG>');
  });

  it('may nest 20,000 deep', () => {
    assert.equal(parseRst(`${'* '.repeat(20000)}x`).length, 1);
  });
});

describe('signatures', () => {
  it('come from directives', () => {
    const rst = '.. signature::\n  paint(WALL <colour>\n        [TWICE])\n  paint(DOOR)\n  :target: x\n\n  Paints.';
    assert.deepEqual(signatures(rst), ['paint(WALL <colour> [TWICE])', 'paint(DOOR)']);
  });

  it('come from code blocks, but not from the synopsis or examples', () => {
    const rst = [
      '.. parsed-literal::\n\n  paint(`WALL`_ <c>)',
      '.. code-block:: cmake\n\n  paint(WALL <colour>) # the usual way',
      '.. code-block:: cmake\n\n  paint(WALL red)',
      'For example:\n\n.. code-block:: cmake\n\n  paint(WALL <mine>)',
    ];
    assert.deepEqual(signatures(rst.join('\n\n')), ['paint(WALL <colour>)']);
  });

  it('come from the terms of a definition list', () => {
    assert.deepEqual(signatures('``paint(WALL colour)``\n  Paints.'), ['paint(WALL colour)']);
  });

  it('replace an outline', () => {
    const rst = '.. signature::\n  paint(WALL [...])\n\n  .. code-block:: cmake\n\n    paint(WALL <colour>)';
    assert.deepEqual(signatures(rst), ['paint(WALL <colour>)']);
  });

  it('come from the bundled index if the installation has no Help/', () => {
    assert.equal(manualWith({}).overloads('option')[0].signature, 'option(<variable> "<help_text>" [value])');
  });

  it('are those of the installed version only', () => {
    const manual = manualWith({ 'Help/command/paint.rst': '' });
    assert.deepEqual(manual.names('command').spellings([]), ['paint']);
    assert.deepEqual(manual.overloads('block'), []);
  });
});

describe('the whole reference manual', () => {
  const manual = manualOf(DISK, INSTALLATION);
  const check = (article) => {
    const prose = article.replace(/^```[^]*?^```$/gm, '').replace(/(`+).+?\1/g, 'x');
    assert.doesNotMatch(prose, /:\w+:\\?`|\.\. \w+::|\|\w+\||\\`/);
    assert.ok(prose.split('\n\n').filter(Boolean).length >= 2 && article.length < 2500, article);
  };

  it('gives a short article without stray markup for every signature', () => {
    for (const name of manual.names('command').spellings([])) {
      for (const overload of manual.overloads(name)) check(commandArticle(manual, name, overload));
    }
  });

  it('gives one for every property, module and policy', () => {
    for (const folder of ['prop_tgt', 'prop_dir', 'prop_sf', 'module', 'policy']) {
      const names = manual.names(folder);
      for (const name of names.spellings([])) check(pageArticle(manual, folder, names.find(name)));
    }
  });
});

describe('any text as a page', () => {
  const PIECES = [
    ...['\n', '\n\n', '  ', '* ', '``', '`', '`_', '::', '|A|', '\\', '----', '=== ===', ':command:', ':a: ', '😀'],
    ...['.. signature:: ', '.. code-block:: cmake', '.. note::', '.. |A| replace:: ', '.. include:: paint.rst'],
    ...['paint(', ')', '(', '[', ']', '{', '}', '<', '>', '<a>', '|', '...', '"', 'KEY', 'word', '<permission>'],
  ];

  it('gives articles with closed fences, and parameters within their signatures', () => {
    const texts = fc.array(fc.constantFrom(...PIECES), { maxLength: 80, size: 'max' }).map((parts) => parts.join(''));
    const words = [
      { text: 'KEY', kind: 'literal' },
      { text: '', kind: 'partial' },
    ];
    fc.assert(
      fc.property(texts, texts, (before, after) => {
        const manual = manualWith({ 'Help/command/paint.rst': `${before}\n\n.. signature:: paint(${after}` });
        for (const overload of [undefined, ...manual.overloads('paint')]) {
          const article = commandArticle(manual, 'paint', overload);
          assert.match(article.replace(/^(`{3,})\w+\n[^]*?\n\1$/gm, ''), /^(?![^]*^```\w*$)[^]*CMake manual/m);
          if (!overload) continue;
          keywordArticle(manual, 'paint', overload, 'KEY');
          const { usage } = overload;
          assert.equal(fit([usage], words, 1).length, 1);
          for (const { parameter } of expectations([usage], words)) assert.ok(usage.parameters.includes(parameter));
          for (const { span } of usage.parameters)
            assert.ok(span.start < span.end && span.end <= usage.signature.length);
        }
      }),
      { seed: 5, numRuns: 500 },
    );
  });
});
