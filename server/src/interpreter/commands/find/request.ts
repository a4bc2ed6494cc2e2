/** The arguments of find_package(), and the variables through which a package's files learn of them. */
import { type Condition, or } from '../../../values/condition.ts';
import { type Word, joinWords, wordsOf } from '../../../values/lists.ts';
import { alternatives } from '../../../values/narrow.ts';
import { isTruthy } from '../../../values/truth.ts';
import { type Text, type Value, asText, choice, isFilled } from '../../../values/value.ts';
import type { Call } from '../../machine/call.ts';
import { SEARCH_FLAGS, Sections, keywordTable } from './sections.ts';

export interface Request {
  readonly name: string;
  readonly sections: Sections;
  readonly required: Condition;
  readonly exact: boolean;
  /** As written: a version, a range or nothing. */
  readonly version: Text;
  readonly components: readonly Component[];
  readonly modes: 'module' | 'config' | 'both';
}

interface Component extends Word {
  readonly required: Condition;
}

export type Variables = (readonly [name: string, value: Value])[];

const CONFIG_FLAGS = [
  ...SEARCH_FLAGS,
  'CONFIG',
  'NO_MODULE',
  'NO_CMAKE_BUILDS_PATH',
  'NO_CMAKE_PACKAGE_REGISTRY',
  'NO_CMAKE_SYSTEM_PACKAGE_REGISTRY',
];
const CONFIG_LISTS = ['NAMES', 'PATHS', 'HINTS', 'PATH_SUFFIXES', 'CONFIGS'];
const COMPONENT_LISTS = ['REQUIRED', 'OPTIONAL', 'COMPONENTS', 'OPTIONAL_COMPONENTS'];
const KEYWORDS = keywordTable(
  [...CONFIG_FLAGS, 'BYPASS_PROVIDER', 'EXACT', 'GLOBAL', 'MODULE', 'NO_POLICY_SCOPE', 'QUIET', 'UNWIND_INCLUDE'],
  ['REGISTRY_VIEW'],
  [...CONFIG_LISTS, ...COMPONENT_LISTS],
);
const VERSION = /^(\d+(?:\.\d+)*)(?:\.\.\.(<?)(\d+(?:\.\d+)*))?$/;

export function readRequest(call: Call): Request {
  const name = call.word(0);
  const sections = new Sections(call, 1, KEYWORDS);
  const config = [...CONFIG_FLAGS, ...CONFIG_LISTS].find((keyword) => sections.has(keyword));
  if (config && sections.has('MODULE')) call.fail(`${config} cannot be combined with MODULE.`);
  const byDefault = !sections.has('OPTIONAL') && isTruthy(call.peek('CMAKE_FIND_REQUIRED'));
  const request: Request = {
    name,
    sections,
    required: or(sections.has('REQUIRED') || byDefault, isTruthy(call.get(`CMAKE_REQUIRE_FIND_PACKAGE_${name}`))),
    exact: sections.has('EXACT'),
    version: versionOf(call, sections.get('')),
    components: sections.entries
      .filter(([keyword]) => COMPONENT_LISTS.includes(keyword))
      .map(([keyword, word]) => ({ ...word, required: keyword !== 'OPTIONAL_COMPONENTS' })),
    modes: config ? 'config' : sections.has('MODULE') ? 'module' : 'both',
  };
  return call.decide(isTruthy(call.peek(`${name}_FIND_MODULE`))) ? inherit(call, request) : request;
}

function versionOf(call: Call, loose: readonly Word[]): Text {
  const version = joinWords(loose);
  if (!alternatives(version)) return version;
  const known = call.known(version);
  if (known !== '' && !VERSION.test(known))
    call.fail(`"${known}" is neither a version nor an option of find_package().`);
  return known;
}

/** A find module that asks for its own package's config file passes on the version and the components. */
function inherit(call: Call, request: Request): Request {
  const outer = (suffix: string): Value => call.peek(`${request.name}_FIND_${suffix}`);
  const version =
    request.version === '' ? { version: asText(outer('VERSION_COMPLETE')), exact: outer('VERSION_EXACT') === '1' } : {};
  const components = wordsOf(asText(outer('COMPONENTS'))).map((word) => ({
    ...word,
    required: typeof word.text === 'string' && isTruthy(outer(`REQUIRED_${word.text}`)),
  }));
  return { ...request, ...version, components: request.components.length > 0 ? request.components : components };
}

/** What is set while a find module or a config file runs. */
export function requestVariables(call: Call, request: Request): Variables {
  const { name, sections, components, version } = request;
  const prefix = `${name}_FIND`;
  const variables: Variables = [
    ['CMAKE_FIND_PACKAGE_NAME', name],
    [`${prefix}_COMPONENTS`, joinWords(components)],
  ];
  const addIf = (condition: Condition, variable: string, value: Value): void => {
    if (condition !== false) variables.push([variable, choice(condition, value, call.peek(variable))]);
  };
  addIf(call.atLeast('4.1'), 'CMAKE_FIND_REQUIRED', '');
  addIf(sections.has('QUIET'), `${prefix}_QUIETLY`, '1');
  addIf(request.required, `${prefix}_REQUIRED`, '1');
  addIf(sections.has('REGISTRY_VIEW'), `${prefix}_REGISTRY_VIEW`, joinWords(sections.get('REGISTRY_VIEW')));
  for (const { text, when, required } of components) {
    if (typeof text === 'string') addIf(when, `${prefix}_REQUIRED_${text}`, choice(required, '1', '0'));
  }
  if (version === '') return variables;
  for (const [variable, value] of versionRequest(call, `${prefix}_VERSION`, version))
    addIf(isFilled(version), variable, value);
  addIf(isFilled(version), `${prefix}_VERSION_EXACT`, request.exact ? '1' : '0');
  return variables;
}

export function versionRequest(call: Call, prefix: string, version: Text): Variables {
  const complete: Variables = [[`${prefix}_COMPLETE`, version]];
  const match = typeof version === 'string' ? VERSION.exec(version) : null;
  if (!match) return [...complete, ...versionVariables(call, prefix, version === '' ? '' : call.unknown('word'))];
  const [, least, excluded, most] = match;
  const variables = [...complete, ...versionVariables(call, prefix, least)];
  if (!most) return variables;
  return [
    ...variables,
    ...versionVariables(call, `${prefix}_MIN`, least),
    ...versionVariables(call, `${prefix}_MAX`, most),
    [`${prefix}_RANGE`, version],
    [`${prefix}_RANGE_MIN`, 'INCLUDE'],
    [`${prefix}_RANGE_MAX`, excluded ? 'EXCLUDE' : 'INCLUDE'],
  ];
}

/** The version itself, its four numbers and their count. */
export function versionVariables(call: Call, prefix: string, version: Text): Variables {
  const numbers =
    typeof version === 'string' ? (/^\s*(\d+(?:\.\d+){0,3})/.exec(version)?.[1].split('.') ?? []) : undefined;
  const known = (value: string | number | undefined): Text =>
    numbers ? String(Number(value ?? 0)) : call.unknown('word');
  return [
    [prefix, version],
    ...['MAJOR', 'MINOR', 'PATCH', 'TWEAK'].map(
      (part, index) => [`${prefix}_${part}`, known(numbers?.[index])] as const,
    ),
    [`${prefix}_COUNT`, known(numbers?.length)],
  ];
}

/** Where a required package rests on a check, CMake goes on only if it is found. */
export function foundIfGoingOn({ required }: Request, found: Condition): Condition {
  return found !== false && or(found, required);
}

export function setAll(call: Call, variables: Variables): void {
  for (const [name, value] of variables) call.set(name, value);
}
