/** Configures projects with real CMake, and reads what it would build from its file API. */
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import fs from 'node:fs';
import path from 'node:path';
import { cli } from '../support/cli.mjs';
import { CMAKE } from '../support/cmake.mjs';
import { scratch } from '../support/scratch.mjs';

export const PREAMBLE = 'cmake_minimum_required(VERSION 3.25)\nproject(demo C CXX)\n';

/** Nothing is ever compiled, so CMake is told that it has GCC 12, and no compiler needs to be installed. */
const TOOLCHAIN = ['C', 'CXX']
  .flatMap((language) =>
    Object.entries({
      COMPILER: CMAKE,
      COMPILER_ID: 'GNU',
      COMPILER_ID_RUN: '1',
      COMPILER_VERSION: '12.2.0',
      COMPILER_WORKS: '1',
      ABI_COMPILED: '1',
      STANDARD_COMPUTED_DEFAULT: '17',
      EXTENSIONS_COMPUTED_DEFAULT: 'ON',
      IMPLICIT_INCLUDE_DIRECTORIES: '/usr/include',
    }).map(([name, value]) => `-DCMAKE_${language}_${name}=${value}`),
  )
  .concat(`-DCMAKE_MAKE_PROGRAM=${CMAKE}`, '-GUnix Makefiles');

/** A folder with the files. Every source file that they name is made too, unless its name begins with `absent`. */
export function project(files) {
  const texts = typeof files === 'string' ? { 'CMakeLists.txt': PREAMBLE + files } : files;
  const sources = Object.entries(texts).flatMap(([file, text]) =>
    [...text.matchAll(/(?<![\w/}.])(?!absent)[\w/]+\.(?:c|cpp|h)\b(?!\.in)/g)].map(([name]) => [
      path.join(path.dirname(file), name),
      '',
    ]),
  );
  return scratch({ ...Object.fromEntries(sources), ...texts });
}

/** Runs CMake. `error` is what it printed if it failed. */
export function configure(source, flags = [], build = scratch()) {
  fs.mkdirSync(`${build}/.cmake/api/v1/query`, { recursive: true });
  fs.writeFileSync(`${build}/.cmake/api/v1/query/codemodel-v2`, '');
  const { status, stderr } = spawnSync(CMAKE, ['-S', source, '-B', build, ...TOOLCHAIN, ...flags], {
    encoding: 'utf8',
  });
  return { build, error: status === 0 ? undefined : stderr };
}

/** From a name such as `app C definitions` or `app link` to the items. Only include directories keep their order. */
export function realLists(source, flags, into) {
  const { build, error } = configure(source, flags, into);
  assert.equal(error, undefined);
  const reply = `${build}/.cmake/api/v1/reply`;
  const read = (name) => JSON.parse(fs.readFileSync(`${reply}/${name}`, 'utf8'));
  const model = read(fs.readdirSync(reply).find((name) => name.startsWith('codemodel-v2')));
  const targets = model.configurations[0].targets.map(({ jsonFile }) => read(jsonFile));
  const owners = new Map(targets.flatMap(({ name, nameOnDisk }) => (nameOnDisk ? [[nameOnDisk, name]] : [])));
  const nameOf = (word) => (path.isAbsolute(word) ? word : (owners.get(path.basename(word)) ?? word));
  const lists = targets.flatMap(({ name, compileGroups = [], link, sources = [] }) => {
    const libraries = (link?.commandFragments ?? []).filter(
      ({ role, fragment }) => role === 'libraries' && !fragment.startsWith('-Wl,-rpath'),
    );
    const files = sources
      .map((file) => path.resolve(source, file.path))
      .filter((file) => !/\.(?:o|rule)$|CMakeFiles/.test(file));
    return [
      ...compileGroups.flatMap(({ language, defines = [], includes = [], compileCommandFragments = [] }) => [
        [`${name} ${language} definitions`, sorted(defines.map(({ define }) => define))],
        [`${name} ${language} includes`, includes.map((include) => include.path)],
        [`${name} ${language} options`, wordsOf(compileCommandFragments.map(({ fragment }) => fragment))],
      ]),
      [`${name} link`, sorted(wordsOf(libraries.map(({ fragment }) => fragment)).map(nameOf))],
      [`${name} sources`, sorted(files)],
    ];
  });
  return { build, lists: withoutEmpty(lists) };
}

/** What `cmake-lens targets` prints as JSON. */
export function claimedTargets(source, ...flags) {
  const { status, out, err } = cli(source, 'targets', '--format', 'json', ...flags);
  assert.equal(status, 0, err);
  return JSON.parse(out).targets;
}

/** Once the project is configured, every list is exactly CMake's. Before that, no item that we are sure of is wrong. */
export function buildsAsCMake(files, flags = []) {
  const source = project(files);
  const { build, lists } = realLists(source, flags);
  assert.deepEqual(
    claimedLists(claimedTargets(source, '-B', build, '--machine', 'this'), () => true),
    lists,
  );
  const isSure = ({ value, when }) => typeof value === 'string' && !when;
  for (const [name, items] of Object.entries(
    claimedLists(claimedTargets(source, '-B', build, '--fresh', ...flags), isSure),
  )) {
    assert.deepEqual(
      items.filter((item) => !lists[name]?.includes(item)),
      [],
      name,
    );
  }
}

function claimedLists(targets, keeps) {
  const texts = (items) =>
    items
      .filter((item) => keeps(item) && !item.value.unknown?.startsWith('object files'))
      .map((item) => (typeof item.value === 'string' && !item.when ? item.value : JSON.stringify(item)));
  return withoutEmpty(
    targets.flatMap(({ name, compile, link, sources }) => [
      ...Object.entries(compile).flatMap(([language, { definitions, includes, options }]) => [
        [`${name} ${language} definitions`, sorted(texts(definitions))],
        [`${name} ${language} includes`, texts(includes)],
        [`${name} ${language} options`, wordsOf(texts(options))],
      ]),
      [`${name} link`, sorted(wordsOf(texts(link)))],
      [`${name} sources`, sorted(texts(sources))],
    ]),
  );
}

const sorted = (items) => [...new Set(items)].sort();
const wordsOf = (texts) => texts.flatMap((text) => text.replace(/["\\]/g, '').split(/\s+/)).filter(Boolean);
const withoutEmpty = (lists) => Object.fromEntries(lists.filter(([, items]) => items.length > 0));
