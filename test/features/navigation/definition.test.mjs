import assert from 'node:assert/strict';
import { declarationAt, definitionAt } from '../../../server/src/features/navigation/definition.ts';
import { linksIn } from '../../../server/src/features/navigation/links.ts';
import { finds, marked } from '../marked.mjs';

describe('definition', () => {
  finds(definitionAt, {
    'is the write that reaches the read': 'set(X a)\nset(«X» b)\nmessage(${$0X})\nset(X c)',
    'is both writes under an unknown condition':
      'if(DEFINED ENV{A})\n  set(«X» a)\nelse()\n  set(«X» b)\nendif()\nmessage(${$0X})',
    'leaves out a write that the condition rules out':
      'set(X a)\nif(DEFINED ENV{A})\n  set(«X» b)\nendif()\nif(DEFINED ENV{A})\n  message(${$0X})\nendif()',
    'leaves out inactive writes': 'set(«X» a)\nif(OFF)\n  set(X b)\nendif()\nmessage(${$0X})',
    'of a list being changed is the write before': 'set(«X» a)\nlist(APPEND $0X b)',
    'of a name being set is itself': 'set(X a)\nset(«$0X» b)',
    'of a parameter is in the header': 'function(f a «b»)\n  message(${$0b})\nendfunction()\nf(1 2)\nf(3 4)',
    'of a parameter works without a call': 'macro(m «a»)\n  message(${$0a})\nendmacro()',
    'of ARGN is the function': 'function(«f»)\n  message(${$0ARGN})\nendfunction()\nf(1)',
    'of an environment variable is its name': 'set(ENV{«X»} a)\nmessage($ENV{$0X})',
    'is in a helper that sets a name it is given':
      'function(f o)\n  set(«${o}» a PARENT_SCOPE)\nendfunction()\nf(R)\nmessage(${$0R})',
    "is the call when one of CMake's modules is given the name":
      'include(CMakeDependentOption)\ncmake_dependent_option(«T» "" ON "YES" OFF)\nmessage(${$0T})',
    'of evaluated code is the command that ran it': '«cmake_language»(EVAL CODE "set(X a)")\nmessage(${$0X})',
    'crosses files': { 'CMakeLists.txt': 'set(«X» a)\nadd_subdirectory(s)', 's/CMakeLists.txt': 'message(${$0X})' },
    'of a call is the definition that runs': 'function(f)\nendfunction()\nmacro(«F»)\nendmacro()\n$0f()',
    'of a command named in if()': 'function(«f»)\nendfunction()\nif(COMMAND $0f)\nendif()',
    'of a target': 'add_library(«a» INTERFACE)\nadd_library(b ALIAS $0a)',
    'of a target in a generator expression':
      'add_custom_target(«a»)\nadd_custom_target(b COMMAND x $<TARGET_PROPERTY:$0a,NAME>)',
    'of a target that a helper adds is the call':
      'function(lib n)\n  add_library(${n} INTERFACE)\nendfunction()\nlib(«a»)\nadd_dependencies($0a b)',
    'of a file is its beginning': { 'CMakeLists.txt': 'set(D x)\ninclude(${D}/$0y.cmake)', 'x/y.cmake': '«»' },
    'of a plain word is nothing': 'add_library(a INTERFACE)\nmessage($0a)',
  });

  it('of a value given with -D is its declaration', () => {
    const example = marked('option(«X» "" OFF)\nif($0X)\nendif()', { settings: { defines: { X: 'ON' } } });
    example.assertRanges(example.ask(definitionAt));
  });
});

describe('declaration', () => {
  finds(declarationAt, {
    'is the write that began the chain': 'set(«X» a)\nlist(APPEND X b)\nset(X c)\nmessage(${$0X})',
    'stops at a local that takes nothing from outside':
      'set(X a)\nfunction(f)\n  set(«X» b)\n  list(APPEND X c)\n  message(${$0X})\nendfunction()\nf()',
    'follows an inherited value': {
      'CMakeLists.txt': 'set(«X» a)\nadd_subdirectory(s)',
      's/CMakeLists.txt': 'list(APPEND $0X b)',
    },
  });
});

describe('links', () => {
  it('lead to includes, subdirectories, packages and source files', () => {
    const example = marked({
      'CMakeLists.txt': `list(APPEND CMAKE_MODULE_PATH \${CMAKE_CURRENT_SOURCE_DIR}/cmake)
include(«Tools»)
find_package(«Gadget»)
add_subdirectory(«sub»)
set(SRC src)
set(FILES «src/a.c» "\${SRC}«/a.c»" missing.c src)
message(src/a.c)`,
      'cmake/Tools.cmake': '',
      'cmake/FindGadget.cmake': '',
      'sub/CMakeLists.txt': '',
      'src/a.c': '',
    });
    const links = example.askFile(linksIn);
    example.assertRanges(links);
    assert.deepEqual(
      links.map(({ path }) => path.replace('/project/', '')),
      ['cmake/Tools.cmake', 'cmake/FindGadget.cmake', 'sub/CMakeLists.txt', 'src/a.c', 'src/a.c'],
    );
  });

  it("lead to CMake's modules, from inactive code too", () => {
    const links = marked('if(OFF)\n  include(CTest)\n  find_package(ZLIB)\nendif()').askFile(linksIn);
    assert.deepEqual(
      links.map(({ path }) => path.replace(/.*\/Modules\//, '')),
      ['CTest.cmake', 'FindZLIB.cmake'],
    );
  });
});
