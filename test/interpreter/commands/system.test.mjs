import assert from 'node:assert/strict';
import { analyse } from '../../support/analyse.mjs';
import { cmakeIsAtLeast } from '../../support/cmake.mjs';
import { agrees, allows, claimsNothingWrong, rejects } from '../../support/differential.mjs';
import { project } from './support.mjs';

describe('commands that look outside the project', () => {
  it('list source files', () =>
    agrees(
      project(
        `
        set(sources first.c)
        aux_source_directory(src sources)
        create_test_sourcelist(tests driver.c one.c two.c)
        message(STATUS "%{sources}" "%{tests}")`,
        { 'src/b.cpp': '', 'src/a.c': '', 'src/a.h': '', 'src/.c': '' },
      ),
    ));

  it("read another build's cache", () =>
    agrees(
      project(
        `
        set(other_EMPTY old)
        load_cache(%{CMAKE_SOURCE_DIR}/other READ_WITH_PREFIX other_ A EMPTY)
        load_cache(%{CMAKE_SOURCE_DIR}/other EXCLUDE B)
        message(STATUS "%{other_A}|%{other_EMPTY}|%{A}|%{B}|%{HIDDEN}")`,
        { 'other/CMakeCache.txt': '//Help\nA:STRING=a b\nB:BOOL=ON\nEMPTY:STRING=\nHIDDEN:INTERNAL=1\n' },
      ),
    ));

  it('allow for the files that the build of another project leaves', () =>
    claimsNothingWrong(
      project(
        `
        try_compile(BUILT %{CMAKE_BINARY_DIR}/inner %{CMAKE_SOURCE_DIR}/inner inner)
        include(%{CMAKE_BINARY_DIR}/inner/made.cmake)
        message(STATUS "%{BUILT}" "%{made_VALUE}")`,
        {
          'inner/CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)
            project(inner NONE)
            file(WRITE %{CMAKE_BINARY_DIR}/made.cmake "set(made_VALUE 1)")`,
        },
      ),
    ));

  const TOOL = 'execute_process(COMMAND %{CMAKE_COMMAND} -E';
  for (const [tree, unpack] of [
    ['BINARY', `${TOOL} tar xf pack.tar WORKING_DIRECTORY %{CMAKE_BINARY_DIR})`],
    ['SOURCE', 'file(ARCHIVE_EXTRACT INPUT %{CMAKE_BINARY_DIR}/pack.tar DESTINATION %{CMAKE_SOURCE_DIR})'],
  ]) {
    it(`miss no file that an archive puts into the ${tree.toLowerCase()} directory`, () =>
      claimsNothingWrong(
        project(
          `
          ${TOOL} tar cf %{CMAKE_BINARY_DIR}/pack.tar pack WORKING_DIRECTORY %{CMAKE_SOURCE_DIR}/hidden)
          ${unpack}
          file(READ %{CMAKE_${tree}_DIR}/pack/CMakeLists.txt text)
          add_subdirectory(%{CMAKE_${tree}_DIR}/pack pack-build)
          message(STATUS "%{text}")`,
          { 'hidden/pack/CMakeLists.txt': 'set(A 1)' },
        ),
      ));
  }

  it('still miss a file after a query', () =>
    rejects(project(`${TOOL} echo OUTPUT_VARIABLE out WORKING_DIRECTORY %{CMAKE_SOURCE_DIR})\ninclude(absent.cmake)`)));

  it('forget the files that they replace', () =>
    claimsNothingWrong(
      project(
        `
        ${TOOL} copy %{CMAKE_SOURCE_DIR}/new %{CMAKE_SOURCE_DIR}/old)
        file(DOWNLOAD file://%{CMAKE_SOURCE_DIR}/new LICENSE)
        file(READ old copied)
        file(READ LICENSE downloaded)
        message(STATUS "%{copied}" "%{downloaded}")`,
        { new: 'new', old: 'old', LICENSE: 'old' },
      ),
    ));

  it('leave no stale value in what they write', () =>
    allows(
      project(`
        foreach(name out error status memory made)
          set(%{name} stale)
        endforeach()
        execute_process(COMMAND %{CMAKE_COMMAND} -E echo hello OUTPUT_VARIABLE out ERROR_VARIABLE error
          RESULT_VARIABLE status)
        execute_process(COMMAND %{CMAKE_COMMAND} -E touch made.txt WORKING_DIRECTORY %{CMAKE_BINARY_DIR})
        if(EXISTS %{CMAKE_BINARY_DIR}/made.txt)
          set(made yes)
        endif()
        cmake_host_system_information(RESULT memory QUERY IS_64BIT)
        site_name(site)
        build_command(command)
        message(STATUS "%{out}" "%{error}" "%{status}" "%{memory}" "%{made}" "%{site}" "%{command}")`),
    ));
});

describe('code that another CMake generates', () => {
  const RUN = 'execute_process(COMMAND %{CMAKE_COMMAND}';
  const WRITER = `set(own 2)
    set(text "set(first 1)\\nSET( second \\"%{own}\\")")
    file(WRITE %{CMAKE_BINARY_DIR}/result.cmake "%{text}\\n" [[
    option(third "" ON)]])`;
  const FILES = {
    'writer.cmake': WRITER,
    'tool/CMakeLists.txt': `cmake_minimum_required(VERSION 3.25)\nproject(tool NONE)\n${WRITER}`,
  };

  for (const [what, run, folder] of [
    ['a script', `${RUN} -P %{CMAKE_SOURCE_DIR}/writer.cmake WORKING_DIRECTORY %{CMAKE_BINARY_DIR}`, ''],
    ['a project', `${RUN} -S %{CMAKE_SOURCE_DIR}/tool -B %{CMAKE_BINARY_DIR}/tool`, '/tool'],
  ]) {
    for (const optional of ['', 'OPTIONAL']) {
      it(`may set the variables that ${what} spells out, and no others: include(${optional})`, () => {
        const program = project(
          `set(own 1)
          set(first 0)
          ${run} OUTPUT_VARIABLE log)
          include(%{CMAKE_BINARY_DIR}${folder}/result.cmake ${optional})
          message(STATUS "%{first}" "%{second}" "%{third}")
          message("%{own}")`,
          FILES,
        );
        allows(program);
        assert.deepEqual(analyse(program).shown.at(-1), ['1']);
      });
    }
  }

  it('is how check_language() finds a compiler', () =>
    allows(
      project(`
        include(CheckLanguage)
        check_language(C)
        set(found no)
        if(CMAKE_C_COMPILER)
          set(found yes)
        endif()
        message(STATUS "%{CMAKE_C_COMPILER}" "%{found}")`),
    ));
});

describe('the files after a program has run', () => {
  const [S, B] = ['%{CMAKE_SOURCE_DIR}', '%{CMAKE_BINARY_DIR}'];
  const RUN = 'execute_process(COMMAND %{CMAKE_COMMAND}';
  const FILES = { 'hidden/pack/a.c': 'text', 'hidden/pack/PackConfig.cmake': '', 'into/old.c': '', new: 'new' };
  const testing = (condition) => `set(out no)\nif(${condition})\nset(out yes)\nendif()`;
  const shown = (lines) => project(`${lines.join('\n')}\nmessage(STATUS "%{out}")`, FILES);
  const unpack = `${RUN} -E tar cf ${B}/pack.tar pack WORKING_DIRECTORY ${S}/hidden OUTPUT_VARIABLE log)
    ${RUN} -E tar xf ${B}/pack.tar WORKING_DIRECTORY ${S}/into)`;
  const added = `${S}/into/pack`;

  for (const question of [
    testing(`EXISTS ${added}/a.c`),
    testing(`IS_DIRECTORY ${added}`),
    ...(cmakeIsAtLeast('3.29') ? [testing(`IS_READABLE ${added}/a.c`)] : []),
    `file(GLOB out ${S}/into/*)`,
    `file(GLOB_RECURSE out ${S}/into/*.c)`,
    `aux_source_directory(${added} out)`,
    `file(TIMESTAMP ${added}/a.c out)`,
    `file(COPY_FILE ${added}/a.c ${B}/copy.c RESULT out)`,
    `file(APPEND ${added}/a.c more)\nfile(READ ${added}/a.c out)`,
    `file(TOUCH ${added}/a.c)\nfile(READ ${added}/a.c out)`,
    `file(COPY ${S}/into DESTINATION ${B})\n${testing(`EXISTS ${B}/into/pack`)}`,
    `include(${added}/PackConfig.cmake OPTIONAL RESULT_VARIABLE out)`,
    `find_file(out a.c PATHS ${added} NO_DEFAULT_PATH)`,
    `find_package(Pack PATHS ${S}/into NO_DEFAULT_PATH)\nset(out %{Pack_FOUND})`,
  ]) {
    it(`may include those of an archive: ${question.replaceAll('\n', ' ')}`, () =>
      claimsNothingWrong(shown([unpack, question])));
  }

  it('hide no config file that the run has written', () =>
    agrees(
      shown([
        `${RUN} -P ${S}/into/old.c WORKING_DIRECTORY ${B})`,
        `file(WRITE ${B}/own-config.cmake "set(out found)")\nset(Own_DIR ${B})\nfind_package(Own CONFIG)`,
      ]),
    ));

  for (const [name, action] of Object.entries({
    'it puts back': `file(REMOVE_RECURSE ${added})\n${unpack}`,
    'it puts into a directory that was emptied': `file(REMOVE_RECURSE ${S}/into)\nfile(MAKE_DIRECTORY ${S}/into)\n${unpack}`,
    'it copies with their directory': `${RUN} -E copy_directory ${S}/hidden ${S}/into)`,
    'it needs as parents': `${RUN} -E make_directory ${added}/deep)`,
  })) {
    it(`may include those that ${name}`, () => {
      allows(shown([action, testing(`EXISTS ${added}`)]));
      claimsNothingWrong(shown([action, `file(GLOB out ${S}/into/*)`]));
    });
  }

  it('are known where it adds none', () => {
    for (const question of [
      testing(`EXISTS ${S}/into/old.c`),
      testing(`EXISTS ${S}/absent`),
      `file(GLOB out ${S}/*)\nlist(FILTER out INCLUDE REGEX new$)`,
      `file(REMOVE_RECURSE ${added})\n${testing(`EXISTS ${added}/a.c`)}`,
      `file(WRITE ${S}/into/own text)\nfile(READ ${S}/into/own out)`,
      `set(CMAKE_MODULE_PATH ${S}/into)\ninclude(CMakeParseArguments RESULT_VARIABLE out)`,
    ])
      agrees(shown([unpack, question]));
    agrees(shown([`${RUN} --version WORKING_DIRECTORY ${S})`, `file(GLOB out ${S}/into/*)`]));
  });

  for (const [name, action] of Object.entries({
    'an argument': `${RUN} -E copy ${S}/new ${S}/into/own)`,
    'a part of an option': `${RUN} -DOUT=${S}/into/own -P ${B}/replace.cmake OUTPUT_VARIABLE log)`,
    'a relative path': `${RUN} -DOUT=own -P ${B}/replace.cmake WORKING_DIRECTORY ${S}/into OUTPUT_VARIABLE log)`,
  })) {
    it(`have lost the text that the run wrote, if ${name} names them`, () => {
      const program = shown([
        `file(WRITE ${B}/replace.cmake [[file(WRITE %{OUT} new)]])\nfile(WRITE ${S}/into/own old)`,
        action,
        `file(READ ${S}/into/own out)`,
      ]);
      claimsNothingWrong(program);
      assert.notDeepEqual(analyse(program, { configured: true }).shown, [['STATUS', 'old']]);
    });
  }

  it('are gone with their directory, however deep the run wrote them', () =>
    agrees(
      shown([
        `file(WRITE ${S}/hidden/pack/own old)\nfile(REMOVE_RECURSE ${S}/hidden)`,
        testing(`EXISTS ${S}/hidden/pack/own`),
      ]),
    ));

  for (const [name, action] of Object.entries({
    'file(CHMOD)': `file(CHMOD ${S}/new PERMISSIONS OWNER_READ OWNER_EXECUTE)`,
    chmod: `execute_process(COMMAND chmod +x ${S}/new OUTPUT_VARIABLE log)`,
    'a copy': `configure_file(into/old.c ${S}/new FILE_PERMISSIONS OWNER_READ OWNER_EXECUTE)`,
  })) {
    it(`may be programs after ${name}`, () =>
      claimsNothingWrong(shown([action, `find_program(out new PATHS ${S} NO_DEFAULT_PATH)`])));
  }
});
