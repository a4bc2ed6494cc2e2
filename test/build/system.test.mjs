import { agrees, allows, rejects } from '../support/differential.mjs';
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
    allows(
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
      allows(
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
    allows(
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
