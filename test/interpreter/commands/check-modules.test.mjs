import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { analyse } from '../../support/analyse.mjs';
import { agreesOnceConfigured } from './configured.mjs';
import { code } from './support.mjs';

/** Usually older than the reference, with other modules: Debian 12 has 3.25. */
const SYSTEM_CMAKE = '/usr/bin/cmake';

const MODULES = `IncludeFile IncludeFiles FunctionExists VariableExists SymbolExists LibraryExists StructHasMember
  PrototypeDefinition CompilerFlag LinkerFlag SourceCompiles SourceRuns CCompilerFlag CSourceCompiles CSourceRuns TypeSize`;

function checking(body, files = {}) {
  const includes = MODULES.split(/\s+/).map((name) => `include(Check${name})`);
  const preamble = ['cmake_minimum_required(VERSION 3.20)', 'project(example C)', ...includes];
  return { 'CMakeLists.txt': `${preamble.join('\n')}\n${code(body)}`, ...files };
}

const shownBy = (body, files) => analyse(checking(body, files)).shown.flat();

describe("summaries of CMake's checks", () => {
  const EVERY_KIND = checking(`
    check_include_file(stdio.h A)
    check_include_files("stdio.h;missing.h" B LANGUAGE C)
    check_function_exists(missing C)
    check_variable_exists(missing D)
    check_symbol_exists(printf stdio.h E)
    check_library_exists(missing missing "" F)
    check_struct_has_member("struct tm" tm_sec time.h G)
    check_prototype_definition(puts "void puts(void)" "" stdio.h H)
    check_compiler_flag(C -Wall I)
    check_linker_flag(C --missing J)
    check_source_compiles(C "no program" K FAIL_REGEX warning)
    check_c_source_runs("int main(void) { return 3; }" L)
    check_type_size(long M)
    check_type_size(missing_t N BUILTIN_TYPES_ONLY)
    message(STATUS "%{A}" "%{B}" "%{C}" "%{D}" "%{E}" "%{F}" "%{G}" "%{H}" "%{I}" "%{J}" "%{K}")
    message(STATUS "%{L}" "%{L_COMPILED}" "%{L_EXITCODE}" "%{CMAKE_C_FLAGS}" "%{CMAKE_REQUIRED_FLAGS}")
    message(STATUS "%{M}" "%{HAVE_M}" "%{M_CODE}" "%{M_KEYS}" "%{N}" "%{HAVE_N}" "%{N_CODE}" "%{HAVE_STDINT_H}")`);

  it('allow what the real modules give', () => agreesOnceConfigured(EVERY_KIND));

  it("allow what the modules of the system's own CMake give", function () {
    if (!existsSync(SYSTEM_CMAKE)) this.skip();
    agreesOnceConfigured(EVERY_KIND, SYSTEM_CMAKE);
  });

  it("name an unknown result after the project's call", () => {
    const body = `
      check_type_size(long SIZEOF_LONG)
      check_c_compiler_flag(-Wall HAVE_WALL)
      message("%{SIZEOF_LONG}" "%{HAVE_SIZEOF_LONG}" "%{HAVE_WALL}")`;
    assert.deepEqual(shownBy(body), ['‹check_type_size(long)›', '{TRUE | FALSE}', '[1]']);
  });

  it('leave a result alone that is already defined', () => {
    const body = `
      set(HAVE_X no)
      set(HAVE_SIZE TRUE)
      set(SIZE 3)
      check_include_file(x.h HAVE_X)
      check_type_size(int SIZE)
      message("%{HAVE_X}" "%{SIZE}")`;
    assert.deepEqual(shownBy(body), ['no', '3']);
  });

  it("do not keep the value of a variable that a check's macro overwrites", () => {
    const body = `
      set(CHECK_INCLUDE_FILE_VAR mine)
      check_include_file(x.h HAVE_X)
      message("%{CHECK_INCLUDE_FILE_VAR}")`;
    assert.match(shownBy(body)[0], /‹check_include_file\(\)›/);
  });

  it('yield to a project that replaces a check, or a part of one', () => {
    const body = `
      macro(check_include_file header result)
        set(%{result} mine)
      endmacro()
      function(cmake_check_source_compiles language source result)
        set(%{result} inner CACHE INTERNAL "")
      endfunction()
      check_include_file(x.h HAVE_X)
      check_c_source_compiles("" COMPILES)
      message("%{HAVE_X}" "%{COMPILES}")`;
    assert.deepEqual(shownBy(body), ['mine', 'inner']);
  });
});
