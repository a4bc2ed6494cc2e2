import assert from 'node:assert/strict';
import { referencesAt, renameAt } from '../../../server/src/features/navigation/references.ts';
import { finds, marked } from '../marked.mjs';

const SETTER = 'function(f o)\n  set(${o} a PARENT_SCOPE)\nendfunction()\n';
const LIBRARY = 'function(lib n)\n  add_library(${n} INTERFACE)\nendfunction()\n';

function renamed(snapshot, file, offset) {
  const renaming = renameAt(snapshot, file, offset, 'fresh');
  return renaming.locations ?? assert.fail(renaming.message);
}

function refuses(cases) {
  for (const [title, [files, message, newName = 'fresh', options]] of Object.entries(cases)) {
    it(`refuses ${title}`, () =>
      assert.match(marked(files, options).ask(renameAt, newName).message ?? 'done', message));
  }
}

describe('rename of a variable', () => {
  finds(renamed, {
    'takes every way of naming it':
      'set(«$0X» a)\nlist(APPEND «X» "${«X»}")\nif(«X» AND DEFINED «X»)\nendif()\nforeach(i IN LISTS «X»)\nendforeach()\nmessage(X)\nunset(«X»)',
    "leaves a function's own local":
      'set(«X» a)\nfunction(f)\n  set(X b)\n  message(${X})\nendfunction()\nf()\nmessage(${«$0X»})',
    'leaves a local that every branch sets':
      'set(«$0X» a)\nfunction(f)\n  if(A)\n    set(X b)\n  else()\n    set(X c)\n  endif()\n  message(${X})\nendfunction()\nf()',
    'takes a local that only this configuration sets':
      'set(«$0X» a)\nfunction(f)\n  if(ON)\n    set(«X» b)\n  endif()\n  message(${«X»})\nendfunction()\nf()',
    "leaves a sibling directory's variable": {
      'CMakeLists.txt': 'add_subdirectory(a)\nadd_subdirectory(b)',
      'a/CMakeLists.txt': 'list(APPEND «$0X» a)\nmessage(${«X»})',
      'b/CMakeLists.txt': 'list(APPEND X b)\nmessage(${X})',
    },
    'takes every caller that inactive code could read from': {
      'CMakeLists.txt':
        'function(f)\n  if(OFF)\n    message(${«X»})\n  endif()\nendfunction()\nadd_subdirectory(a)\nadd_subdirectory(b)',
      'a/CMakeLists.txt': 'set(«$0X» a)\nf()',
      'b/CMakeLists.txt': 'set(«X» b)\nf()',
    },
    'crosses files and scopes': {
      'CMakeLists.txt': 'set(«$0X» a)\nadd_subdirectory(s)\nmessage(${«X»})',
      's/CMakeLists.txt': 'set(«X» ${«X»} b PARENT_SCOPE)',
    },
    'takes inactive code':
      'if(OFF)\n  set(«X» a)\nendif()\nmessage("${«$0X»}")\nfunction(unused)\n  message(${«X»})\nendfunction()',
    'takes a cache entry with what hides and names it':
      'option(«$0X» "" ON)\nmark_as_advanced(«X»)\nset_property(CACHE «X» PROPERTY STRINGS a)\nset(«X» 1)\nmessage(${«X»} $CACHE{«X»} "$ENV{X}")',
    'takes a parameter': 'set(p 1)\nfunction(f «p»)\n  message(${«$0p»})\nendfunction()\nf(${p})\nf(2)',
    "takes a macro's parameter and not the variable":
      'set(p 1)\nmacro(m «$0p»)\n  if(p)\n  endif()\n  message(${«p»})\nendmacro()\nm(2)',
    'takes a loop variable and its closer': 'foreach(«$0i» a)\n  message(${«i»})\nendforeach(«i»)',
    'takes repeated conditions': 'set(«$0X» 1)\nif(«X»)\nelse(«X»)\nendif(«X»)',
    'takes propagated names': 'block(PROPAGATE «X»)\n  set(«X» a)\nendblock()\nmessage(${«$0X»})',
    'takes returned names': 'function(f)\n  set(«X» a)\n  return(PROPAGATE «X»)\nendfunction()\nf()\nmessage(${«$0X»})',
    'follows a name passed as an output': `${SETTER}f(«R»)\nf(S)\nmessage(\${«$0R»})`,
    'follows a name passed on, and by keyword': `${SETTER}function(g)
  cmake_parse_arguments(PARSE_ARGV 0 arg "" OUT "")
  f(\${arg_OUT})
  set(\${arg_OUT} \${\${arg_OUT}} PARENT_SCOPE)
endfunction()
g(OUT «$0R»)
message(\${«R»})`,
    "follows a name into one of CMake's modules":
      'include(CMakeDependentOption)\noption(«$0A» "" ON)\ncmake_dependent_option(T "" ON "«A»;NOT B" OFF)',
    'takes a template that a module configures': {
      'CMakeLists.txt':
        'include(CMakePackageConfigHelpers)\nset(«$0X» a)\nconfigure_package_config_file(c.in c.cmake INSTALL_DESTINATION lib)',
      'c.in': '@PACKAGE_INIT@ @«X»@',
    },
    'takes a name that has nothing to do with the modules and packages around it':
      'set(«$0app_SOURCES» a.c)\nfind_package(OpenSSL)\nfind_package(Foo)\nfoo_setup(x)\nmessage(${«app_SOURCES»})',
    'takes a name that is first set after an unseen file':
      'include($ENV{SDK}/init.cmake)\nset(«$0X» a)\nmessage(${«X»})',
    'takes a local that an unseen file cannot see':
      'function(f)\n  set(«$0X» a)\n  message(${«X»})\nendfunction()\nf()\ninclude($ENV{SDK}/init.cmake)',
    'takes a name that only looks like those that a helper computes':
      'function(f n)\n  set(${n}_DIR a PARENT_SCOPE)\nendfunction()\nf(a)\nset(«$0b_DIR» x)\nmessage(${«b_DIR»})',
    'takes templates': {
      'CMakeLists.txt':
        'set(«$0X» a)\nconfigure_file(a.in a)\nconfigure_file(b.in b @ONLY)\nstring(CONFIGURE "@«X»@" c)',
      'a.in': 'é X @«X»@ ${«X»} @X2@',
      'b.in': '@«X»@ ${X}',
    },
  });

  refuses({
    "one of CMake's own": ['set($0CMAKE_CXX_STANDARD 20)', /one of CMake's own variables/],
    'an environment variable': ['set(ENV{$0X} a)', /other programs may use/],
    'a computed name': [
      'set(p net)\nset(${p}_PORT 1)\nmessage(${$0net_PORT})',
      /its name is computed \(CMakeLists.txt:4\)/,
    ],
    'a name that is read through another variable': ['set($0X a)\nset(n X)\nmessage(${${n}})', /its name is computed/],
    'a name made by cmake_parse_arguments': [
      'function(f)\n  cmake_parse_arguments(arg "" NAME "" ${ARGN})\n  message(${$0arg_NAME})\nendfunction()\nf(NAME a)',
      /cmake_parse_arguments\(\) makes its name/,
    ],
    'a name from which a helper makes another': [
      'function(f o)\n  set(${o} a PARENT_SCOPE)\n  set(${o}_DIR b PARENT_SCOPE)\nendfunction()\nf($0R)',
      /also used as text \(CMakeLists.txt:5\)/,
    ],
    'a name that a helper turns into a definition': [
      'macro(f o)\n  set(${o} 1)\n  add_compile_definitions(${o})\nendmacro()\nf($0R)',
      /also used as text/,
    ],
    'a name that is a preprocessor macro too': [
      { 'CMakeLists.txt': 'set($0X 1)\nconfigure_file(c.in c.h)', 'c.in': '\n#cmakedefine X' },
      /preprocessor macro \(c.in:2\)/,
    ],
    'a name that a module reads': ['set($0BUILD_TESTING OFF)\ninclude(CTest)', /outside the project|CMake's own/],
    'a name that project() sets': ['message("${$0demo_SOURCE_DIR}")', /project\(\) sets it by that name/],
    'a name that the user defines': [
      'option($0X "" OFF)',
      /it is set with -D/,
      'B',
      { settings: { defines: { X: 'ON' } } },
    ],
    'a name that is taken': ['set($0X a)\nset(B b)', /B is already in use \(CMakeLists.txt:4\)/, 'B'],
    'a name that a callee would capture': [
      'set($0X a)\nfunction(f B)\n  message(${X})\nendfunction()\nf(b)',
      /B is already in use/,
      'B',
    ],
    'a name that is compared as a word': ['set($0X a)\nif(A STREQUAL B)\nendif()', /B is already in use/, 'B'],
    'a word that is only compared': ['if(A STREQUAL $0Linux)\nendif()', /no command sets it by that name/],
    'a name that a macro would paste over': [
      'macro(m $0p)\n  message(${B})\nendmacro()\nm(1)',
      /B is already in use/,
      'B',
    ],
    'a name that a preset gives, chosen or not': [
      {
        'CMakeLists.txt': 'option($0X "")',
        'CMakePresets.json': '{"version": 3, "configurePresets": [{"name": "p", "cacheVariables": {"X": "ON"}}]}',
      },
      /CMakePresets.json sets it/,
    ],
    'a name that a module makes from a prefix, in inactive code': [
      'if(OFF)\n  find_package(PkgConfig)\n  pkg_check_modules(_foo foo)\n  if(NOT _foo_FOUND)\n    set($0_foo_LIBRARIES x)\n  endif()\n  message(${_foo_LIBRARIES})\nendif()',
      /pkg_check_modules\(\).* may read or set it \(CMakeLists.txt:5\)/,
    ],
    'a name that a module reads only on another platform': [
      'set($0OPENSSL_MSVC_STATIC_RT ON)\nfind_package(OpenSSL)\nmessage(${OPENSSL_MSVC_STATIC_RT})',
      /find_package\(\) may read or set it/,
    ],
    'a new name that a module reads only on another platform': [
      'set($0X ON)\nfind_package(OpenSSL)\nmessage(${X})',
      /find_package\(\) may read or set OPENSSL_MSVC_STATIC_RT/,
      'OPENSSL_MSVC_STATIC_RT',
    ],
    'a name that is computed in another configuration': [
      'set($0FLAGS_Release -O2)\nmessage(${FLAGS_Release})\nmessage("${FLAGS_${CMAKE_BUILD_TYPE}}")',
      /a computed name may refer to it \(CMakeLists.txt:5\)/,
    ],
    'a name that is computed from what another branch sets': [
      'if(WIN32)\n  set(os win)\nelse()\n  set(os unix)\nendif()\nset($0win_SOURCES a.c)\nmessage("${${os}_SOURCES}")',
      /a computed name may refer to it/,
    ],
    'a name that an unknown name may be': ['set($0X a)\nmessage(${X} "${$ENV{N}}")', /a computed name may refer to it/],
    'a name that an unseen file may read': [
      'set($0X a)\ninclude($ENV{SDK}/init.cmake)\nmessage(${X})',
      /include\(\) runs code that cannot be seen, which may read or set it \(CMakeLists.txt:4\)/,
    ],
    'a name that an unseen file may set': ['include($ENV{SDK}/init.cmake)\nlist(APPEND $0X a)', /cannot be seen/],
    'a name that begins like an unseen package': [
      'set($0FOO_STATIC ON)\nfind_package(Foo)\nmessage(${FOO_STATIC})',
      /find_package\(\) runs code that cannot be seen/,
    ],
    'a name that only an unseen package can be reading': ['set($0NO_EXTRAS ON)\nfind_package(Foo)', /cannot be seen/],
    'a name that is passed to an unseen command': [
      'find_package(Foo)\nset($0SOURCES a.c)\nfoo_generate(SOURCES)\nmessage(${SOURCES})',
      /passed to foo_generate\(\)/,
    ],
    'an invalid name': ['set($0X a)', /not a valid variable name/, 'a b'],
    'a plain word': ['message($0hello)', /^Only the project's/],
  });

  it('refuses the words that if() takes for a constant or an operator, and no others like them', () => {
    const example = marked('set($0X a)');
    const refused = (names) => names.filter((name) => example.ask(renameAt, name).kind === 'refused');
    const taken = ['on', 'a-NOTFOUND', '1e3', 'inf', 'IS_DIRECTORY', 'VERSION_LESS', 'NOT', 'ARGN'];
    assert.deepEqual(refused([...taken, 'IS_LINUX', '3RD_PARTY', 'info']), taken);
  });

  it("allows the name of an unrelated function's local", () => {
    const example = marked('set(«$0X» a)\nfunction(f)\n  set(fresh b)\n  message(${fresh})\nendfunction()\nf()');
    example.assertRanges(example.ask(renamed));
  });
});

describe('rename of a command', () => {
  finds(renamed, {
    'takes calls in any case, closers and mentions':
      'function(«f»)\nendfunction(«f»)\n«$0F»()\nif(COMMAND «f»)\n  cmake_language(CALL «f»)\nelse()\n  «f»(f)\nendif()\nvariable_watch(X «f»)',
  });

  refuses({
    "one of a module's": ['include(CMakeDependentOption)\n$0cmake_dependent_option(A "" ON "" OFF)', /defined outside/],
    'a replaced built-in': ['macro($0find_package)\nendmacro()', /replaces one of CMake's own/],
    'one that is called by a computed name': [
      'function($0f)\nendfunction()\nset(n f)\ncmake_language(CALL ${n})',
      /computed/,
    ],
    'one that evaluated code calls': [
      'function($0f)\nendfunction()\ncmake_language(EVAL CODE "f()")',
      /generated code/,
    ],
    'a name that is taken': ['function($0f)\nendfunction()\nmacro(g)\nendmacro()', /G is already in use/, 'G'],
    "a built-in's name": ['function($0f)\nendfunction()', /one of CMake's own commands/, 'list'],
  });
});

describe('rename of a target', () => {
  finds(renamed, {
    'takes the places where a target stands, and no others': `add_library(«$0core» INTERFACE)
add_library(demo::core ALIAS «core»)
add_library(app INTERFACE)
target_link_libraries(app INTERFACE «core» $<BUILD_INTERFACE:«core»>)
target_include_directories(«core» INTERFACE core $<BUILD_INTERFACE:core> $<TARGET_PROPERTY:«core»,NAME>)
set_target_properties(app «core» PROPERTIES EXPORT_NAME core)
install(TARGETS «core» EXPORT core)
if(TARGET «core»)
endif(TARGET «core»)`,
    'follows a list that grows': 'add_library(«$0a» INTERFACE)\nset(L «a»)\nlist(APPEND L m)\nlink_libraries(${L})',
    'leaves a variable of the same name': 'add_library(«$0a» INTERFACE)\nset(a «a»)\nlink_libraries(${a})',
    'follows lists and helpers': `${LIBRARY}lib(«core»)\nlib(app)\nset(LIBS m «core»)\nset(DIRS core)
target_link_libraries(app INTERFACE \${LIBS})\nadd_dependencies(app «$0core»)`,
  });

  refuses({
    'a computed name': ['add_library(${PROJECT_NAME} INTERFACE)\nadd_dependencies($0demo x)', /computed/],
    'a name that is also a file name': [
      'function(tool n)\n  add_custom_target(${n} SOURCES ${n}.c)\nendfunction()\ntool($0a)',
      /also used as text/,
    ],
    'the name of a library that is linked': [
      'add_library($0a INTERFACE)\ntarget_link_libraries(a INTERFACE m)',
      /in use/,
      'm',
    ],
    'a name that a pattern picks out': [
      'add_library($0core INTERFACE)\nset(L core)\nif(L MATCHES "^co")\n  link_libraries(${L})\nendif()',
      /also used as text/,
    ],
    'a reserved name': ['add_library($0a INTERFACE)', /not a valid target name/, 'all'],
  });
});

describe('references', () => {
  finds(referencesAt, {
    'include the places where the name is computed':
      'set(p net)\nset(«${p}_PORT» 1)\nmessage(${«$0net_PORT»} ${«${p}_PORT»})',
    'keep the environment apart': 'set(X a)\nset(ENV{«X»} b)\nmessage(${X} $ENV{«$0X»})',
  });

  it('tell reads from writes', () => {
    const found = marked('set($0X a)\nlist(APPEND X b)\nmessage(${X})').ask(referencesAt);
    assert.deepEqual(
      found.map(({ role }) => role),
      ['write', 'write', 'read'],
    );
  });

  it('are the same after an edit that reuses earlier work', () => {
    const example = marked({
      'CMakeLists.txt': 'set(«$0X» a)\nadd_subdirectory(s)\nmessage(${«X»} 1)',
      's/CMakeLists.txt': 'function(f)\n  message(${«X»})\nendfunction()\nf()\nset(«X» b PARENT_SCOPE)',
    });
    example.assertRanges(example.ask(referencesAt));
    const range = { start: { line: 4, character: 13 }, end: { line: 4, character: 14 } };
    example.project.workspace.edit(example.project.path, range, '2');
    example.assertRanges(example.ask(referencesAt));
  });
});
