import assert from 'node:assert/strict';
import { hoverAt } from '../../../server/src/features/hover/hover.ts';
import { open } from '../../support/workspace.mjs';

const installed = (version) => ({
  [`/opt/kit/lib/cmake/Kit-${version}/KitConfig.cmake`]: '',
  [`/opt/kit/lib/cmake/Kit-${version}/KitConfigVersion.cmake`]: `set(PACKAGE_VERSION ${version})
    if(PACKAGE_FIND_VERSION_MAJOR EQUAL ${Number.parseInt(version)})
      set(PACKAGE_VERSION_COMPATIBLE TRUE)
    endif()`,
});

/** The lines of the hover, with each link reduced to its label. */
function hover(command, files = {}, machine = 'this') {
  const top = `cmake_minimum_required(VERSION 3.25)\nproject(demo NONE)\n${command}`;
  const options = { settings: { machine }, environment: { CMAKE_PREFIX_PATH: '/opt/kit' } };
  const { snapshot, file, offset } = open({ 'CMakeLists.txt': top, ...files }, options);
  return hoverAt(snapshot, file, offset)
    ?.markdown.replace(/\[([^\]]*)\]\(file:[^)]*\)/g, '$1')
    .split(/ *\n+/);
}

describe('hover on find_package()', () => {
  it('names the config file and its version, on the package and on the command', () => {
    const expected = [
      '**Kit** · package · found · version 5.1',
      'Config file: /opt/kit/lib/cmake/Kit-5.1/KitConfig.cmake',
    ];
    for (const command of ['find_package($0Kit 5)', '$0find_package(Kit 5)'])
      assert.deepEqual(hover(command, installed('5.1')).slice(0, 2), expected);
  });

  it("keeps the manual's entry below", () => {
    assert.match(hover('$0find_package(Kit)').join('\n'), /not found[^]*---[^]*find_package\(/);
  });

  it('says what does not suit and where it has looked, also for a package that is required', () => {
    for (const option of ['QUIET', 'REQUIRED']) {
      const [heading, rejected, searched] = hover(`find_package($0Kit 6 ${option})`, installed('5.1'));
      assert.equal(heading, '**Kit** · package · not found');
      assert.equal(rejected, 'Does not suit: /opt/kit/lib/cmake/Kit-5.1/KitConfig.cmake, version `5.1`');
      assert.match(searched, /^Looked for `KitConfig.cmake` or `kit-config.cmake` below `\/opt\/kit`, /);
    }
  });

  it('names a find module', () => {
    const module = { 'cmake/FindKit.cmake': 'set(KIT_FOUND TRUE)\nset(KIT_VERSION 2)' };
    assert.deepEqual(hover('set(CMAKE_MODULE_PATH cmake)\nfind_package($0Kit)', module).slice(0, 2), [
      '**Kit** · package · found · version 2',
      'Find module: cmake/FindKit.cmake',
    ]);
  });

  it('says nothing of a search on any machine', () => {
    assert.equal(hover('find_package($0Kit)', installed('5.1'), 'any'), undefined);
  });
});
