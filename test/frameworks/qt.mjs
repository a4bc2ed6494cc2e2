// `npm run test:frameworks`. It is no part of `npm test`, because it needs Qt 6 and a C++ compiler to be installed.
import assert from 'node:assert/strict';
import { gradeOf } from '../../bench/accuracy/grades.mjs';
import { Recording } from '../../bench/accuracy/recording.mjs';
import { code } from '../interpreter/commands/support.mjs';
import { cli } from '../support/cli.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';
import { startServer } from '../support/server.mjs';

const APPLICATION = {
  'CMakeLists.txt': code(`cmake_minimum_required(VERSION 3.25)
project(notes VERSION 2.1 LANGUAGES CXX)
find_package(QT NAMES Qt6 Qt5 REQUIRED COMPONENTS Core)
find_package(Qt%{QT_VERSION_MAJOR} 6.2 REQUIRED COMPONENTS Widgets OPTIONAL_COMPONENTS Network NoSuchModule)
qt_standard_project_setup()
if(NOT CMAKE_AUTOMOC)
  message(FATAL_ERROR "Qt has not set up this project.")
endif()
set(modules Qt6::Widgets)
if(TARGET Qt6::Network)
  list(APPEND modules Qt6::Network)
endif()
qt_add_executable(notes main.cpp)
target_link_libraries(notes PRIVATE %{modules})
get_target_property(type notes TYPE)
install(TARGETS notes DESTINATION %{CMAKE_INSTALL_BINDIR})
message(STATUS "%{Qt6_VERSION}" "%{Qt6_DIR}" "%{Qt6Widgets_FOUND}" "%{Qt6NoSuchModule_FOUND}" "%{CMAKE_AUTOUIC}" "%{type}")
`),
  'main.cpp': 'int main() {}\n',
};

describe('an application on the installed Qt 6', () => {
  let source, recording;

  before(() => {
    source = scratch(APPLICATION);
    recording = new Recording({ source, cmake: CMAKE, flags: [], store: scratch() });
  });

  /** The references that have a grade which `isFault`, with what CMake makes of them and what we claim. */
  function faults(machine, mode, isFault) {
    const { out } = recording.withBuildDirectory(mode, (build) =>
      cli(source, 'values', '--format', 'json', '--machine', machine, '--build-dir', build),
    );
    const claims = new Map(JSON.parse(out).reads.map((read) => [`${read.file}:${read.line}:${read.column}`, read]));
    assert.ok(recording.sites[mode].length >= 8);
    return recording.sites[mode]
      .filter(({ place, values }) => isFault(gradeOf(claims.get(place), values)))
      .map(({ written, place, values }) => `${written} is ${values}, not ${JSON.stringify(claims.get(place)?.value)}`);
  }

  for (const mode of ['fresh', 'configured']) {
    it(`has every value exactly on this machine, ${mode}`, () =>
      assert.deepEqual(
        faults('this', mode, (grade) => grade !== 'exact'),
        [],
      ));

    it(`has no wrong value on any machine, ${mode}`, () =>
      assert.deepEqual(
        faults('any', mode, (grade) => grade === 'wrong'),
        [],
      ));
  }

  it('has no diagnostic on either machine', () => {
    for (const machine of ['this', 'any']) {
      const { status, out } = cli(source, 'check', '--machine', machine);
      assert.deepEqual({ status, out }, { status: 0, out: '' });
    }
  });

  it("shows the package and leads to Qt's commands in an editor", async () => {
    const server = await startServer(APPLICATION);
    try {
      const { contents } = await server.request('textDocument/hover', server.at('find_|package(Qt$'));
      assert.match(contents.value, /^\*\*Qt6\*\* · package · found · version 6\.[^]*\/Qt6Config\.cmake\]/);
      const definitions = await server.request('textDocument/definition', server.at('qt_|standard'));
      assert.match(JSON.stringify(definitions), /\/Qt6CoreMacros\.cmake/);
    } finally {
      await server.close();
    }
  });
});
