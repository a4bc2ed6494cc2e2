/** target_link_libraries() and what it leaves in LINK_LIBRARIES and INTERFACE_LINK_LIBRARIES. */
import { GLOBAL, type Target, directoryAddress, propertyKey } from '../../../analysis/build.ts';
import { type Condition, and } from '../../../values/condition.ts';
import { type Word, joinWords, plainWord, withCondition, withText } from '../../../values/lists.ts';
import { testByCases } from '../../../values/narrow.ts';
import { type Text, choice, concat, isDefined, isFilled, isKnown } from '../../../values/value.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { appendProperty, changed, storedProperty } from '../properties/store.ts';
import { targetType } from '../properties/target.ts';
import { isCertainlyDeclared, modifiableTarget, requireTarget } from './lookup.ts';
import { isOpaque, keywordOf, rewriteWords } from './words.ts';

/** A hidden property, which is set if the library lists what it links to in the cache. */
export const LISTS_DEPENDENCIES = 'lists dependencies';

export const TARGET_LINK_LIBRARIES: Handler = {
  arity: [1],
  run(call) {
    const target = modifiableTarget(call, call.word(0), 0);
    const words = call.rest(1);
    if (isOpaque(words.at(0))) for (const property of PROPERTIES) markUnknown(call, `target/${target.name}`, property);
    else {
      checkSignature(call, target, words);
      link(call, target, words);
    }
  },
  approximate(call) {
    const [name] = call.texts;
    for (const property of PROPERTIES)
      markUnknown(call, typeof name === 'string' ? `target/${name}` : 'TARGET', property);
  },
};

/** A hidden property: `keyword` or `plain`, once a library has been linked in that form. */
const SIGNATURE = 'link signature';

/** Under CMP0023, all calls for one target must use PUBLIC, PRIVATE or INTERFACE, or none of them may. */
function checkSignature(call: Call, target: Target, words: readonly Word[]): void {
  const [first] = words;
  const isKeyword = ({ text }: Word): boolean => KEYWORDS.some((keyword) => keyword === text);
  const hasLibrary = words.some((word) => word.when === true && isFilled(word.text) === true && !isKeyword(word));
  if (!hasLibrary || first.when !== true || typeof first.text !== 'string') return;
  const signature =
    Object.hasOwn(SCOPES, first.text) && first.text !== 'LINK_INTERFACE_LIBRARIES' ? 'keyword' : 'plain';
  const earlier = storedProperty(call, target, SIGNATURE);
  if (typeof earlier !== 'string') call.setState(propertyKey(target, SIGNATURE), signature);
  else if (earlier !== signature && call.policy(23)) {
    const form = earlier === 'plain' ? 'without' : 'with';
    const cause = `An earlier target_link_libraries() for ${target.name} is ${form} PUBLIC, PRIVATE or INTERFACE.`;
    call.report('invalid-arguments', `${cause} All calls for one target must have the same form.`, 1);
  }
}

export function link(call: Call, target: Target, words: readonly Word[]): void {
  const own: Word[] = [];
  const exported: Word[] = [];
  for (const entry of entriesOf(call, words)) {
    const { library, scope, configuration } = entry;
    if (scope !== 'INTERFACE') {
      own.push(forConfiguration(call, configuration ? byTargetName(call, library) : library, configuration));
      listDependency(call, target, entry);
    }
    const item = forConfiguration(call, library, configuration);
    exported.push(...(scope === 'PRIVATE' ? linkOnly(call, target, library, item) : [item]));
  }
  const remote = target.kind !== 'unseen' && target.directory.binary !== call.directory.binary && call.policy(79);
  [own, exported].forEach((items, index) => {
    if (items.length === 0) return;
    // CMake brackets what another directory adds with that directory's address in memory.
    const address = (): Text => concat(['::@(', directoryAddress(call.directory), ')']);
    const marked = remote ? [plainWord(address()), ...items, plainWord('::@')] : items;
    appendProperty(call, target, PROPERTIES[index], joinWords(marked));
  });
}

const PROPERTIES = ['LINK_LIBRARIES', 'INTERFACE_LINK_LIBRARIES'];

const SCOPES = {
  PUBLIC: 'PUBLIC',
  PRIVATE: 'PRIVATE',
  INTERFACE: 'INTERFACE',
  LINK_PUBLIC: 'PUBLIC',
  LINK_PRIVATE: 'PRIVATE',
  LINK_INTERFACE_LIBRARIES: 'INTERFACE',
} as const;
const KEYWORDS = [...(Object.keys(SCOPES) as (keyof typeof SCOPES)[]), 'debug', 'optimized', 'general'] as const;

interface Entry {
  readonly library: Word;
  readonly scope: 'PUBLIC' | 'PRIVATE' | 'INTERFACE';
  readonly configuration: 'debug' | 'optimized' | undefined;
}

function entriesOf(call: Call, words: readonly Word[]): Entry[] {
  const entries: Entry[] = [];
  let scope: Entry['scope'] = 'PUBLIC';
  let configuration: Entry['configuration'];
  for (let index = 0; index < words.length; index++) {
    let library = words[index];
    const keyword = keywordOf(call, library, KEYWORDS);
    if (keyword === 'debug' || keyword === 'optimized') configuration = keyword;
    else if (keyword === 'general') configuration = undefined;
    else if (keyword) scope = SCOPES[keyword];
    if (keyword || library.text === '') continue;
    // An unquoted generator expression that holds a list arrives in pieces.
    while (isOpenExpression(library.text) && index + 1 < words.length && call.decide(library.when)) {
      library = withText(library, joinWords([library, words[++index]]));
    }
    entries.push({ library, scope, configuration });
    if (configuration && call.decide(library.when)) configuration = undefined;
  }
  return entries;
}

function isOpenExpression(text: Text): boolean {
  if (typeof text !== 'string' || !text.includes('$<')) return false;
  let depth = 0;
  for (const [mark] of text.matchAll(/\$<|>/g)) depth = mark === '>' ? Math.max(0, depth - 1) : depth + 1;
  return depth > 0;
}

function forConfiguration(call: Call, library: Word, configuration: Entry['configuration']): Word {
  if (!configuration) return library;
  const names = (call.known(storedProperty(call, GLOBAL, 'DEBUG_CONFIGURATIONS')) || 'DEBUG').toUpperCase().split(';');
  const tests = names.map((name) => `$<CONFIG:${name}>`);
  const debug = tests.length > 1 ? `$<OR:${tests.join()}>` : tests[0];
  return {
    ...library,
    text: concat([`$<${configuration === 'debug' ? debug : `$<NOT:${debug}>`}:`, library.text, '>']),
  };
}

function byTargetName(call: Call, library: Word): Word {
  const isBuilt = (name: string): boolean =>
    isCertainlyDeclared(call, name) && requireTarget(call, name).kind === 'built';
  return rewriteWords(call, [library], { known: (name) => (isBuilt(name) ? `$<TARGET_NAME:${name}>` : name) })[0];
}

/** What links to a static library must also link to its private dependencies. */
function linkOnly(call: Call, target: Target, library: Word, item: Word): Word[] {
  const isArchive = testByCases([targetType(call, target)], ([type]): Condition | undefined =>
    isKnown(type) ? type === 'STATIC_LIBRARY' || type === 'OBJECT_LIBRARY' : undefined,
  );
  if (isArchive === false) return [];
  if (isArchive === undefined) {
    markUnknown(call, `target/${target.name}`, 'INTERFACE_LINK_LIBRARIES');
    return [];
  }
  const wrapped = (name: string): string => {
    const text = item === library ? name : call.known(item.text);
    return /^[\w.:+-]+$|\$<.*>/s.test(name) ? `$<LINK_ONLY:${text}>` : text;
  };
  return rewriteWords(call, [withCondition(library, and(library.when, isArchive))], { known: wrapped });
}

/** Under CMP0073 OLD, a library lists what it links to in the cache. */
function listDependency(call: Call, target: Target, { library, configuration }: Entry): void {
  if (isDefined(storedProperty(call, target, LISTS_DEPENDENCIES)) === false) return;
  const entryOf = (name: string): string => {
    const type = isCertainlyDeclared(call, name) ? targetType(call, requireTarget(call, name)) : null;
    const skipped =
      name === target.name || name.includes('$<') || type === 'INTERFACE_LIBRARY' || type === 'OBJECT_LIBRARY';
    return skipped ? '' : `${configuration ?? 'general'};${name};`;
  };
  const added = typeof library.text === 'string' ? entryOf(library.text) : call.unknown();
  if (added === '') return;
  const key = propertyKey(target, 'listed dependencies');
  const value = changed(call.state(key), { mode: 'append-string', value: choice(library.when, added, '') });
  call.setState(key, value);
  call.setCached(`${target.name}_LIB_DEPENDS`, value, 'STATIC', 'Dependencies for the target');
}
