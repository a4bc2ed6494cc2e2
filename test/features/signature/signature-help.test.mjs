import assert from 'node:assert/strict';
import { signatureHelpAt } from '../../../server/src/features/signature/signature-help.ts';
import { open } from '../../support/workspace.mjs';

function helpAt(text, options) {
  const { snapshot, file, offset } = open(text, options);
  const help = signatureHelpAt(snapshot, file, offset);
  return help && { ...help, ...help.signatures[help.active] };
}

/** The active signature, with «» around its active parameter. */
function marked(text, options) {
  const { label, parameters, activeParameter } = helpAt(text, options);
  const { start, end } = parameters[activeParameter] ?? {};
  return start === undefined ? label : `${label.slice(0, start)}«${label.slice(start, end)}»${label.slice(end)}`;
}

describe('signature help', () => {
  const CASES = [
    ['set($0', 'set(«<variable>» <value>... [PARENT_SCOPE])'],
    ['set(A b c $0)', 'set(<variable> «<value>»... [PARENT_SCOPE])'],
    ['set(A b PARENT$0)', '[«PARENT_SCOPE»]'],
    ['set(A$0 b CACHE STRING "")', 'set(«<variable>» <value>... CACHE'],
    ['set(A CACHE $0', 'CACHE «<type>»'],
    ['set(A b CACHE BOOL "half $0\nset(B c)', '<type> «<docstring>»'],
    ['set(ENV{A} $0)', 'set(ENV{<variable>} [«<value>»])'],
    ['LIST(APP$0', 'list(«APPEND» <list>'],
    ['list(APPEND ${na$0', 'list(APPEND «<list>»'],
    ['string(REGEX REPLACE a b $0', '<replacement_expression> «<output_variable>»'],
    ['string(JSON out LENGTH $0', 'LENGTH «<json-string>»'],
    ['string(REPLACE "LENGTH" $0', '<match_string> «<replace_string>»'],
    ['file(SHA256 a $0', 'file(<HASH> <filename> «<variable>»)'],
    ['add_executable(a b.c$0', '«<sources>»'],
    ['add_library(a INTERFACE IMPORTED $0', 'IMPORTED [«GLOBAL»]'],
    ['execute_process(COMMAND a b$0 c)', '<cmd1> [«<arguments>»]'],
    ['add_library(a ALIAS $0', 'ALIAS «<target>»'],
    ['add_library(a SHARED IMP$0', '<type> «IMPORTED»'],
    ['target_link_libraries(a PUBLIC b $0', '{INTERFACE|PUBLIC|PRIVATE} «<item>»... ['],
    ['execute_process(TIMEOUT 1\n  # why\n  OUTPUT_VARIABLE $0', '[OUTPUT_VARIABLE «<variable>»]'],
    ['install(FILES a DESTINATION $0', 'TYPE <type> | DESTINATION «<dir>»'],
    ['project(a VERSION $0', '[VERSION «<major>[.<minor>[.<patch>[.<tweak>]]]»]'],
    ['foreach(x IN LISTS a b $0', '[LISTS [«<lists>»]]'],
    ['if(A AND (NOT EXISTS $0))', 'if(EXISTS «<path-to-file-or-directory>»)'],
    ['while(A OR B LESS $0', 'LESS «<variable|string>»'],
    ['check_include_file(a.h $0', '<include> «<variable>»'],
    ['break($0)', 'break()'],
  ];
  for (const [text, expected] of CASES) {
    it(`${JSON.stringify(text)} shows ${expected}`, () => {
      for (const cmake of [true, false]) assert.ok(marked(text, { cmake }).includes(expected), marked(text, { cmake }));
    });
  }

  it('offers every overload until the arguments tell', () => {
    assert.ok(helpAt('list($0)').signatures.length > 15);
    assert.equal(helpAt('list(JOIN $0)').signatures.length, 1);
  });

  it('describes the signature and the keyword that the value belongs to', () => {
    const { documentation, parameterDocumentation } = helpAt('execute_process(COMMAND a TIMEOUT $0)');
    assert.match(documentation, /child processes/);
    assert.match(parameterDocumentation, /seconds/);
  });

  it('keeps the signature when built-in documentation is off', () => {
    const { label, documentation } = helpAt('option($0)', { settings: { builtInDocumentation: false } });
    assert.deepEqual([label, documentation], ['option(<variable> "<help_text>" [value])', '']);
  });

  it('is silent outside the parentheses, in a comment and for an unknown command', () => {
    for (const text of ['se$0t(A)', 'set(A)$0', 'set(A # $0\n)', 'constructor($0)'])
      assert.equal(helpAt(text), undefined);
  });

  it('copes with 20,000 arguments', () => {
    assert.ok(marked(`add_library(a ${'b.c '.repeat(20000)}$0)`).includes('«<sources>»'));
  });
});

describe("signature help for the project's commands", () => {
  const ADD = `
    # Adds a tool.
    function(Add_Tool name)
      set(single OUTPUT dir)
      cmake_parse_arguments(ARG "QUIET" "\${single}" "SOURCES" \${ARGN})
    endfunction()
  `;

  it('has the parameters and the keywords', () => {
    const expected = 'Add_Tool(«<name>» [QUIET] [OUTPUT <value>] [dir <value>] [SOURCES <value>...])';
    assert.equal(marked(`${ADD}add_tool($0`), expected);
    assert.equal(helpAt(`${ADD}add_tool($0`).documentation, 'Adds a tool.');
  });

  it('follows keywords in any order', () => {
    assert.ok(marked(`${ADD}add_tool(a SOURCES b c $0)`).includes('[SOURCES «<value>»...]'));
    assert.ok(marked(`${ADD}add_tool(a SOURCES b c OUTPUT $0)`).includes('[OUTPUT «<value>»]'));
  });

  it('reads PARSE_ARGV, in a function of another file', () => {
    const files = {
      'CMakeLists.txt': 'include(f.cmake)\nf($0',
      'f.cmake':
        'function(f)\n cmake_parse_arguments(PARSE_ARGV 0 A "" "" "B;C")\n set(x ${A_UNPARSED_ARGUMENTS})\nendfunction()',
    };
    assert.equal(marked(files), 'f([«<arg>»...] [B <value>...] [C <value>...])');
  });

  it('shows that a macro takes further arguments', () => {
    assert.equal(marked('macro(m a)\n message(${ARGN})\nendmacro()\nm(1 2 $0)'), 'm(<a> [«<arg>»...])');
  });

  it('takes the definition that the call runs', () => {
    assert.equal(marked('macro(m a)\nendmacro()\nm(1$0)\nmacro(m b)\nendmacro()'), 'm(«<a>»)');
  });

  it('leaves out the keywords of a function that it defines', () => {
    const text =
      'function(f)\n function(g)\n  cmake_parse_arguments(A "B" "" "" ${ARGN})\n endfunction()\nendfunction()\nf($0)';
    assert.equal(marked(text), 'f()');
  });
});
