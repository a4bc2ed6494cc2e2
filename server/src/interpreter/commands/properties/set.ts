/** The commands that write and define properties. */
import type { PropertyChange } from '../../../analysis/events.ts';
import { type Word, anyOf, joinWords } from '../../../values/lists.ts';
import { type Text, choice, concat, firstUnknown, isDefined, orElse } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { textsAfter } from '../checks.ts';
import { projectOnly } from '../project-only.ts';
import { INITIALIZED_KEY } from '../targets/initial.ts';
import { keywordOf } from '../targets/words.ts';
import { isScope, ownersOf, select } from './owners.ts';
import { type Scope, appendState, definitionKey } from './store.ts';

export const PROPERTY_SETTERS: CommandTable = {
  set_property: { arity: [2], run: setProperty, approximate: forgetProperty },
  set_directory_properties: pairsCommand('DIRECTORY'),
  mark_as_advanced: { arity: [1], run: markAsAdvanced, approximate: (call) => markUnknown(call, 'CACHE', 'ADVANCED') },
  ...projectOnly({
    set_target_properties: pairsCommand('TARGET'),
    set_source_files_properties: pairsCommand('SOURCE'),
    set_tests_properties: pairsCommand('TEST'),
    define_property: { arity: [1], run: defineProperty },
  }),
};

const MODES = { APPEND: 'append', APPEND_STRING: 'append-string' } as const;

function setProperty(call: Call): void {
  const scope = call.word(0);
  if (!isScope(scope)) call.fail(`"${scope}" is not a scope of properties.`, 0);
  const keyword = indexOf(call, 'PROPERTY');
  if (!call.has(keyword + 1)) call.fail('The name of a property is missing after PROPERTY.');
  // CMake also takes its keywords after the values.
  const tail = call.rest(keyword + 2);
  const end = tail.findIndex((word) => keywordOf(call, word, ['APPEND', 'APPEND_STRING', 'PROPERTY']));
  const values = end < 0 ? tail : tail.slice(0, end);
  const trailing = end < 0 ? [] : call.words(keyword + 2 + end);
  if (trailing.includes('PROPERTY')) call.undecidable();
  const stray = trailing.find((word) => !Object.hasOwn(MODES, word));
  if (stray !== undefined) call.fail(`No value can follow ${trailing[0]}, but "${stray}" does.`);
  let mode: PropertyChange['mode'] = 'set';
  const operands: string[] = [];
  for (const word of [...call.words(1, keyword), ...trailing]) {
    if (word === 'APPEND' || word === 'APPEND_STRING') mode = MODES[word];
    else operands.push(word);
  }
  const change = { mode, value: joinWords(values, anyOf(values)) };
  const selection = select(scope, operands);
  for (const owner of ownersOf(call, scope, { ...selection, names: [...new Set(selection.names)] })) {
    owner.change(call.word(keyword + 1), change);
  }
}

function forgetProperty(call: Call): void {
  const [scope] = call.texts;
  const keyword = call.texts.indexOf('PROPERTY');
  const property = textsAfter(call, 'PROPERTY').at(-1);
  const owners = call.texts.slice(1, keyword);
  if (scope === 'CACHE' && property === 'VALUE') {
    owners.forEach((name, offset) => {
      if (name !== 'APPEND' && name !== 'APPEND_STRING') call.setCached(1 + offset, call.unknown(), 'STRING', '');
    });
  }
  if (isScope(scope)) forget(call, scope, owners, [property]);
}

function forget(call: Call, scope: Scope, owners: readonly Text[], properties: readonly (Text | undefined)[]): void {
  const named = scope === 'TARGET' && owners.every((owner) => typeof owner === 'string');
  for (const family of named ? owners.map((name) => `target/${name as string}`) : [scope]) {
    for (const property of properties) markUnknown(call, family, property);
  }
}

function indexOf(call: Call, keyword: string): number {
  const index = call.rest(0).findIndex((word) => keywordOf(call, word, [keyword]));
  if (index >= 0) return index;
  call.words();
  return call.fail(`The keyword ${keyword} is missing.`);
}

/** A command of the form `name(operands... PROPERTIES property value ...)`. */
function pairsCommand(scope: Scope): Handler {
  return {
    arity: [1],
    run(call) {
      // The oldest form for sources has bare words such as GENERATED in place of PROPERTIES.
      if (scope === 'SOURCE' && !call.texts.includes('PROPERTIES')) call.undecidable();
      const keyword = indexOf(call, 'PROPERTIES');
      const owners = ownersOf(call, scope, select(scope, call.words(0, keyword)));
      for (const [property, value] of pairsOf(call, call.rest(keyword + 1))) {
        for (const owner of owners) owner.change(property, { mode: 'set', value });
      }
    },
    approximate(call) {
      const keyword = call.texts.indexOf('PROPERTIES');
      if (keyword < 0) return markUnknown(call, scope);
      const words = call.rest(keyword + 1);
      const aligned = words.every(({ when, spread }) => when === true && !spread);
      const names = words.filter((_, index) => !aligned || index % 2 === 0).map(({ text }) => text);
      forget(call, scope, call.texts.slice(0, keyword), names);
    },
  };
}

/** An unknown in the place of a value is taken for exactly one, as in `VERSION ${version}`: CMake insists on pairs. */
function pairsOf(call: Call, words: readonly Word[]): [string, Text][] {
  const pairs: [string, Text][] = [];
  const isValue = (word: Word | undefined): boolean => word !== undefined && firstUnknown(word.text) !== undefined;
  let property: string | undefined;
  for (let index = 0; index < words.length; index++) {
    const start = index;
    if (property !== undefined && isValue(words[index])) {
      while (isValue(words[index + 1]) && words[index + 1].when !== true) index++;
    } else if (!call.decide(words[index].when)) continue;
    if (property !== undefined) pairs.push([property, joinWords(words.slice(start, index + 1))]);
    property = property === undefined ? call.known(words[index].text) : undefined;
  }
  if (property === undefined) return pairs;
  return words.some(isValue)
    ? call.undecidable()
    : call.fail('PROPERTIES must be followed by pairs of a name and a value.');
}

function markAsAdvanced(call: Call): void {
  const words = call.rest(0);
  const option = words.length > 0 ? keywordOf(call, words[0], ['CLEAR', 'FORCE']) : undefined;
  for (const { text, when } of words.slice(option ? 1 : 0)) {
    if (typeof text !== 'string') markUnknown(call, 'CACHE', 'ADVANCED');
    else call.branch(when, () => markEntry(call, text, option));
  }
}

function markEntry(call: Call, name: string, option: 'CLEAR' | 'FORCE' | undefined): void {
  const [key, mark] = [`cache/${name}/ADVANCED`, option === 'CLEAR' ? '0' : '1'];
  const exists = isDefined(call.state(`cache/${name}/TYPE`));
  if (exists === false && call.policy(102)) return;
  const marked = option ? mark : orElse(call.state(key), mark);
  call.setState(key, call.policy(102) ? choice(exists, marked, null) : marked);
}

const DEFINITION_KEYWORDS = {
  PROPERTY: 'one',
  INHERITED: 'flag',
  BRIEF_DOCS: 'many',
  FULL_DOCS: 'many',
  INITIALIZE_FROM_VARIABLE: 'one',
} as const;

/** Only the first definition of a property counts. */
function defineProperty(call: Call): void {
  const scope = call.word(0);
  const keywords = new Keywords(call, 1, DEFINITION_KEYWORDS);
  const property = keywords.word('PROPERTY') ?? call.fail('PROPERTY and the name of a property are missing.');
  const key = (part: string): string => definitionKey(scope, property, part);
  if (call.decide(isDefined(call.state(key('DEFINED'))))) return;
  call.setState(key('DEFINED'), '1');
  if (keywords.has('INHERITED')) call.setState(key('INHERITED'), '1');
  for (const part of ['BRIEF_DOCS', 'FULL_DOCS'] as const) {
    call.setState(key(part), concat(keywords.indices(part).map((index) => call.list(index, index + 1))) || null);
  }
  const variable = keywords.word('INITIALIZE_FROM_VARIABLE');
  if (variable) appendState(call, INITIALIZED_KEY, `${property}=${variable}`);
}
