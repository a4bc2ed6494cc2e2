import { not, or } from '../../../values/condition.ts';
import { wordsOf } from '../../../values/lists.ts';
import { type Text, asText, isDefined, isFilled } from '../../../values/value.ts';
import type { CommandTable } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { peekNormal } from '../../variables/reads.ts';
import { currentDirectory } from '../path/locations.ts';
import { projectOnly } from '../project-only.ts';
import type { RunningCall } from '../running-call.ts';
import { includeNamed } from '../language/inclusion.ts';
import { enableLanguages } from './languages.ts';
import { declareCacheEntry } from '../language/variables.ts';

export function projectCommands(): CommandTable<RunningCall> {
  const enable = (call: RunningCall): void => enableLanguages(call, languagesIn(call, [...call.texts.keys()]));
  return projectOnly({ project: { arity: [1], run: project }, enable_language: { arity: [1], run: enable } });
}

/** Runs the files that a variable such as CMAKE_PROJECT_INCLUDE lists. */
export function includeListed(call: RunningCall, variable: string): void {
  for (const { text, when } of wordsOf(asText(call.get(variable)))) {
    call.branch(when, () => {
      const name = call.asKnownAsPossible(text);
      if (typeof name !== 'string' || !includeNamed(call, name)) call.unseen(variable, [], 'file');
    });
  }
}

const DETAILS = { DESCRIPTION: '3.9', HOMEPAGE_URL: '3.12', COMPAT_VERSION: '4.3', SPDX_LICENSE: '4.3' } as const;
const VERSION_PARTS = ['VERSION', 'VERSION_MAJOR', 'VERSION_MINOR', 'VERSION_PATCH', 'VERSION_TWEAK'];

function project(call: RunningCall): void {
  const name = call.asKnownAsPossible(call.texts[0] ?? call.text(0));
  const keywords = new Keywords(call, 1, {
    VERSION: 'one',
    DESCRIPTION: 'one',
    HOMEPAGE_URL: 'one',
    COMPAT_VERSION: 'one',
    SPDX_LICENSE: 'one',
    LANGUAGES: 'many',
  });
  const given = (keyword: 'VERSION' | keyof typeof DETAILS): Text | undefined =>
    call.texts[keywords.index(keyword) ?? -1];
  const version = keywords.has('VERSION') ? (given('VERSION') ?? '') : undefined;
  const parts = version === undefined ? undefined : versionParts(call, call.asKnownAsPossible(version));
  const named = [...keywords.loose, ...keywords.indices('LANGUAGES')];
  const languages = named.length > 0 || keywords.has('LANGUAGES') ? languagesIn(call, named) : ['C', 'CXX'];
  const prefixes = typeof name === 'string' ? ['PROJECT_', `${name}_`] : ['PROJECT_'];
  const hooks = (suffix: string): void => {
    includeListed(call, `CMAKE_PROJECT_${suffix}`);
    if (typeof name === 'string') includeListed(call, `CMAKE_PROJECT_${name}_${suffix}`);
  };
  const describe = (suffix: string, value: Text): void => {
    for (const prefix of prefixes) call.set(prefix + suffix, value);
    describeTopLevel(call, suffix, value);
  };

  hooks('INCLUDE_BEFORE');
  locate(call, name);
  if (parts) VERSION_PARTS.forEach((suffix, index) => describe(suffix, parts[index] ?? ''));
  else if (call.policy(48)) clearVersion(call, call.directory.parent ? prefixes : [...prefixes, 'CMAKE_PROJECT_']);
  for (const [keyword, since] of Object.entries(DETAILS)) {
    if (call.atLeast(since)) describe(keyword, given(keyword as keyof typeof DETAILS) ?? '');
  }
  enableLanguages(call, languages);
  hooks('INCLUDE');
}

function locate(call: RunningCall, name: Text): void {
  const [source, binary] = (['source', 'binary'] as const).map(
    (tree) => currentDirectory(call, tree) || call.unknown('word'),
  );
  const isTop = call.configuration.mode === 'alone' ? call.unknown('word') : call.directory.parent ? 'OFF' : 'ON';
  const places = { BINARY_DIR: binary, SOURCE_DIR: source, ...(call.atLeast('3.21') && { IS_TOP_LEVEL: isTop }) };
  for (const [suffix, value] of Object.entries(places)) {
    call.set(`PROJECT_${suffix}`, value);
    if (typeof name !== 'string') continue;
    const variable = `${name}_${suffix}`;
    const wasSet = call.atLeast('3.30.4') && isDefined(peekNormal(call.m, variable));
    declareComputed(call, variable, value);
    call.branch(or(call.m.isNew(180), wasSet), () => call.set(variable, value));
  }
  call.set('PROJECT_NAME', name);
  describeTopLevel(call, 'NAME', name);
}

/** The top directory's last project() gives these, or else the first project() that has a value. */
function describeTopLevel(call: RunningCall, suffix: string, value: Text): void {
  const name = `CMAKE_PROJECT_${suffix}`;
  const isTop = !call.directory.parent && call.configuration.mode !== 'alone';
  call.branch(isTop || not(isDefined(call.peek(name))), () => {
    if (peekNormal(call.m, name) !== null) call.set(name, null);
    declareComputed(call, name, value);
  });
}

function declareComputed(call: RunningCall, name: string, value: Text): void {
  declareCacheEntry(call, { name, value, type: 'STATIC', help: 'Value Computed by CMake', force: true });
}

function clearVersion(call: RunningCall, prefixes: readonly string[]): void {
  for (const name of prefixes.flatMap((prefix) => VERSION_PARTS.map((suffix) => prefix + suffix))) {
    call.branch(isFilled(call.peek(name)), () => call.set(name, ''));
  }
}

/** The version and its components. Before CMP0096, they lose their leading zeros. */
function versionParts(call: RunningCall, version: Text): Text[] {
  if (typeof version !== 'string') return [version, ...VERSION_PARTS.slice(1).map(() => call.unknown('scalar'))];
  if (!/^(?:\d+(?:\.\d+){0,3})?$/.test(version))
    call.fail(`"${version}" is not a version. Write up to four numbers separated by dots, such as 1.2.3.`);
  const components = version === '' ? [] : version.split('.');
  const kept = call.policy(96) ? components : components.map((component) => String(Number(component)));
  return [kept.join('.'), ...kept];
}

/** A language that is there only under a condition splits the call. */
function languagesIn(call: RunningCall, indices: readonly number[]): string[] {
  const names = indices.map((index) => call.attempt(() => call.words(index, index + 1)));
  if (names.includes(undefined)) call.unseen('a language that is not known', ['CMAKE_'], 'data');
  return names.flatMap((words) => words ?? []).filter((name) => name !== 'NONE' && name !== 'OPTIONAL');
}
