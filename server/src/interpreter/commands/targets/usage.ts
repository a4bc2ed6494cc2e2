/** The target_*() commands that add to a property and to its INTERFACE_ counterpart. */
import { HIDDEN_PROPERTIES, type PropertyOwner, type Target } from '../../../analysis/build.ts';
import type { PropertyChange } from '../../../analysis/events.ts';
import { type Word, anyOf, joinWords, plainWord, withText, wordsOf } from '../../../values/lists.ts';
import { asText, choice, concat, isDefined, isFilled } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { projectOnly } from '../project-only.ts';
import { appendProperty, changeProperty, setProperty, storedProperty } from '../properties/store.ts';
import { TARGET_LINK_LIBRARIES } from './link.ts';
import { modifiableTarget } from './lookup.ts';
import { type Rewrite, fromSourceDirectory, isOpaque, keywordOf, linkDirectory, rewriteWords } from './words.ts';

export const USAGE_COMMANDS: CommandTable = projectOnly({
  target_compile_definitions: usageCommand({ property: 'COMPILE_DEFINITIONS', rewrite: () => WITHOUT_FLAG }),
  target_compile_features: usageCommand({ property: 'COMPILE_FEATURES', add: addFeatures }),
  target_compile_options: usageCommand({ property: 'COMPILE_OPTIONS', flags: ['BEFORE'] }),
  target_include_directories: usageCommand({
    property: 'INCLUDE_DIRECTORIES',
    flags: ['SYSTEM', 'BEFORE', 'AFTER'],
    rewrite: fromSourceDirectory,
  }),
  target_link_directories: usageCommand({ property: 'LINK_DIRECTORIES', flags: ['BEFORE'], rewrite: linkDirectory }),
  target_link_libraries: TARGET_LINK_LIBRARIES,
  target_link_options: usageCommand({ property: 'LINK_OPTIONS', flags: ['BEFORE'] }),
  target_precompile_headers: usageCommand({ property: 'PRECOMPILE_HEADERS', flags: ['REUSE_FROM'], rewrite: header }),
  target_sources: usageCommand({ property: 'SOURCES', add: addSources }),
});

interface RequirementCommand {
  readonly property: string;
  /** What may stand between the target and the first scope. */
  readonly flags?: readonly string[];
  readonly rewrite?: (call: Call) => Rewrite;
  readonly add?: (call: Call, section: Section) => void;
}

/** One scope keyword and the items after it. */
interface Section {
  readonly target: Target;
  readonly property: string;
  readonly flags: readonly string[];
  readonly scope: 'PUBLIC' | 'PRIVATE' | 'INTERFACE';
  readonly items: readonly Word[];
}

function usageCommand(usage: RequirementCommand): Handler {
  const forget = (call: Call): void => {
    const [name] = call.texts;
    for (const prefix of ['', 'INTERFACE_']) {
      markUnknown(call, typeof name === 'string' ? `target/${name}` : 'TARGET', prefix + usage.property);
    }
  };
  return { arity: [2], run: (call) => runUsage(call, usage), approximate: forget };
}

const SCOPES = ['PUBLIC', 'PRIVATE', 'INTERFACE'] as const;

function runUsage(call: Call, { property, flags: allowed = [], rewrite, add = addItems }: RequirementCommand): void {
  const target = modifiableTarget(call, call.word(0), 0);
  const flags: string[] = [];
  const sections: { scope: Section['scope']; items: Word[] }[] = [];
  for (const word of call.rest(1)) {
    const scope = keywordOf(call, word, SCOPES);
    if (scope) sections.push({ scope, items: [] });
    else if (sections.length > 0) sections[sections.length - 1].items.push(word);
    else if (flags.includes('REUSE_FROM')) setProperty(call, target, `${property}_REUSE_FROM`, word.text);
    else if (isOpaque(word)) call.undecidable();
    else if (call.decide(word.when)) flags.push(keywordOf(call, word, allowed) ?? missingScope(call, word));
  }
  for (const { scope, items } of sections) {
    if (items.length === 0) continue;
    add(call, { target, property, flags, scope, items: rewrite ? rewriteWords(call, items, rewrite(call)) : items });
  }
}

function missingScope(call: Call, word: Word): never {
  return call.fail(`Expected PUBLIC, PRIVATE or INTERFACE before "${call.known(word.text)}".`);
}

function addItems(call: Call, { target, property, flags, scope, items }: Section): void {
  const value = joinWords(items);
  const mode = flags.includes('BEFORE') ? 'prepend' : 'append';
  if (scope !== 'INTERFACE') {
    const ignoresBefore = mode === 'prepend' && property === 'COMPILE_OPTIONS' && !call.policy(101);
    const change = { mode: ignoresBefore ? 'append' : mode, value } as const;
    const mayAddEmpty = property.endsWith('_OPTIONS') && anyOf(items) === true && isFilled(value) !== true;
    (mayAddEmpty ? addEntry : changeProperty)(call, target, property, change);
    if (flags.includes('SYSTEM')) appendProperty(call, target, HIDDEN_PROPERTIES.systemIncludes, value);
  }
  if (scope === 'PRIVATE') return;
  changeProperty(call, target, `INTERFACE_${property}`, { mode, value });
  if (flags.includes('SYSTEM')) appendProperty(call, target, `INTERFACE_SYSTEM_${property}`, value);
}

/** A target's own options get an entry even for an empty argument. */
function addEntry(call: Call, target: PropertyOwner, property: string, change: PropertyChange): void {
  const [old, added] = [storedProperty(call, target, property), asText(change.value)];
  const parts = change.mode === 'prepend' ? [added, ';', asText(old)] : [asText(old), ';', added];
  call.setProperty(target, property, choice(isDefined(old), concat(parts), added), change);
}

const WITHOUT_FLAG: Rewrite = {
  known: (definition) => (definition.startsWith('-D') ? definition.slice(2) : definition),
  keeps: (start) => !start.startsWith('-'),
};

function header(call: Call): Rewrite {
  const path = fromSourceDirectory(call);
  return { keeps: path.keeps, known: (name) => (/^[<"]/.test(name) ? name : path.known(name)) };
}

/** A feature also raises the target's language standard where the compiler's default is too old for it. */
function addFeatures(call: Call, section: Section): void {
  addItems(call, section);
  if (section.scope === 'INTERFACE' || call.atLeast('3.22')) return;
  for (const language of ['C', 'CXX']) markUnknown(call, `target/${section.target.name}`, `${language}_STANDARD`);
}

function addSources(call: Call, section: Section): void {
  const { target, scope, items } = section;
  if (keywordOf(call, items[0], ['FILE_SET'])) return addFileSets(call, section);
  const absolute = (): readonly Word[] =>
    call.policy(76) ? rewriteWords(call, items, fromSourceDirectory(call)) : items;
  if (scope !== 'INTERFACE') {
    addItems(call, {
      ...section,
      scope: 'PRIVATE',
      items: target.directory.source === call.directory.source ? items : absolute(),
    });
  }
  if (scope !== 'PRIVATE') addItems(call, { ...section, scope: 'INTERFACE', items: absolute() });
}

const FILE_SET_KEYWORDS = ['FILE_SET', 'TYPE', 'BASE_DIRS', 'FILES'] as const;
type FileSet = Record<(typeof FILE_SET_KEYWORDS)[number], Word[]>;

function addFileSets(call: Call, section: Section): void {
  const sets: FileSet[] = [];
  let values: Word[] = [];
  for (const word of section.items) {
    const keyword = keywordOf(call, word, FILE_SET_KEYWORDS);
    if (keyword === 'FILE_SET') sets.push({ FILE_SET: [], TYPE: [], BASE_DIRS: [], FILES: [] });
    if (keyword) values = sets[sets.length - 1][keyword];
    else values.push(word);
  }
  for (const set of sets) addFileSet(call, section, set);
}

function addFileSet(call: Call, section: Section, set: FileSet): void {
  const { target } = section;
  const name = call.known(joinWords(set.FILE_SET));
  const owner = { scope: 'FILE_SET', target, name } as const;
  const existing = call.known(storedProperty(call, owner, 'TYPE'));
  const type = existing ?? (call.known(joinWords(set.TYPE)) || name);
  const stem = type.replace(/(?<=^(?:HEADER|SOURCE|CXX_MODULE))S$/, '');
  if (existing === null) {
    setProperty(call, owner, 'TYPE', type);
    addItems(call, { ...section, property: `${stem}_SETS`, items: [plainWord(name)] });
  }
  const given = set.BASE_DIRS.length > 0 || existing !== null ? set.BASE_DIRS : [plainWord(call.directory.source)];
  const [bases, files] = [given, set.FILES].map((paths) =>
    joinWords(rewriteWords(call, paths, fromSourceDirectory(call))),
  );
  for (const suffix of name === type ? ['', `_${name}`] : [`_${name}`]) {
    if (existing === null) setProperty(call, target, `${stem}_SET${suffix}`, '');
    appendProperty(call, target, `${stem}_SET${suffix}`, files);
    appendProperty(call, target, `${stem}_DIRS${suffix}`, bases);
  }
  if (type !== 'HEADERS') return;
  const items = wordsOf(bases).map((base) => withText(base, concat(['$<BUILD_INTERFACE:', base.text, '>'])));
  addItems(call, { ...section, property: 'INCLUDE_DIRECTORIES', items });
}
