/** The commands that change how everything in a directory is built. */
import { HIDDEN_PROPERTIES, type PropertyOwner, asOwner } from '../../../analysis/build.ts';
import type { PropertyChange } from '../../../analysis/events.ts';
import { and } from '../../../values/condition.ts';
import { type Word, joinWords, withCondition, wordsOf } from '../../../values/lists.ts';
import { isOff, isTruthy } from '../../../values/truth.ts';
import { asText, isFilled, knownPieces } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { projectOnly } from '../project-only.ts';
import { appendProperty, changeProperty, setProperty, storedProperty } from '../properties/store.ts';
import { keywordOf, linkDirectory, rewriteWords } from './words.ts';

export const DIRECTORY_SETTINGS: CommandTable = projectOnly({
  add_compile_definitions: appending('COMPILE_DEFINITIONS'),
  add_compile_options: appending('COMPILE_OPTIONS'),
  add_definitions: changing('COMPILE_DEFINITIONS', addDefinitions),
  add_link_options: appending('LINK_OPTIONS'),
  link_libraries: appending('LINK_LIBRARIES'),
  remove_definitions: changing('COMPILE_DEFINITIONS', removeDefinitions),
  include_directories: changing('INCLUDE_DIRECTORIES', includeDirectories),
  link_directories: changing('LINK_DIRECTORIES', (call, directory) => {
    const { mode, words } = placement(call, 'CMAKE_LINK_DIRECTORIES_BEFORE');
    changeProperty(call, directory, 'LINK_DIRECTORIES', {
      mode,
      value: joinWords(rewriteWords(call, words, linkDirectory(call))),
    });
  }),
  include_regular_expression: {
    ...changing('INCLUDE_REGULAR_EXPRESSION', (call, directory) =>
      setProperty(call, directory, 'INCLUDE_REGULAR_EXPRESSION', call.text(0)),
    ),
    arity: [1, 2],
  },
});

function changing(property: string, run: (call: Call, directory: PropertyOwner) => void): Handler {
  return {
    run: (call) => run(call, asOwner(call.directory)),
    approximate: (call) => setProperty(call, asOwner(call.directory), property, call.unknown()),
  };
}

function appending(property: string): Handler {
  return changing(property, (call, directory) =>
    appendProperty(call, directory, property, joinWords(filled(call.rest(0)))),
  );
}

function filled(words: readonly Word[]): Word[] {
  return words.map((word) => withCondition(word, and(word.when, isFilled(word.text))));
}

/** Only what looks like one definition goes to the property. CMake keeps other flags where no property shows them. */
function definitionsAndFlags(call: Call): [string, Word[]][] {
  const definitionIn = (flag: string): string | undefined => /^[-/]D([A-Za-z_]\w*(?:=.*)?)$/s.exec(flag)?.[1];
  const isDefinition = ({ text }: Word): boolean =>
    typeof text !== 'string' &&
    text.kind === 'concat' &&
    /^[-/]D[A-Za-z_]\w*=/.test(knownPieces(text.parts[0])[0] ?? '');
  const others = call.rest(0).filter((word) => !isDefinition(word));
  return [
    ['COMPILE_DEFINITIONS', filled(rewriteWords(call, call.rest(0), { known: (flag) => definitionIn(flag) ?? '' }))],
    [
      HIDDEN_PROPERTIES.flags,
      filled(rewriteWords(call, others, { known: (flag) => (definitionIn(flag) ? '' : flag) })),
    ],
  ];
}

function addDefinitions(call: Call, directory: PropertyOwner): void {
  for (const [property, words] of definitionsAndFlags(call))
    appendProperty(call, directory, property, joinWords(words));
}

function removeDefinitions(call: Call, directory: PropertyOwner): void {
  for (const [property, words] of definitionsAndFlags(call)) {
    const removed = words.flatMap(({ text, when }) => (call.decide(when) ? [call.known(text)] : []));
    if (removed.length === 0) continue;
    const stored = wordsOf(asText(storedProperty(call, directory, property)));
    // A flag is also taken out of an argument that holds several.
    const without = (text: string): string =>
      removed.includes(text)
        ? ''
        : property === HIDDEN_PROPERTIES.flags
          ? text
              .split(' ')
              .filter((flag) => !removed.includes(flag))
              .join(' ')
          : text;
    setProperty(call, directory, property, joinWords(filled(rewriteWords(call, stored, { known: without }))));
  }
}

function placement(call: Call, variable: string): { mode: PropertyChange['mode']; words: readonly Word[] } {
  const words = call.rest(0);
  const keyword = words.length > 0 ? keywordOf(call, words[0], ['BEFORE', 'AFTER']) : undefined;
  const before = keyword ? keyword === 'BEFORE' : call.decide(isTruthy(call.get(variable)));
  return { mode: before ? 'prepend' : 'append', words: keyword ? words.slice(1) : words };
}

/** Unlike the other commands here, it also changes the directory's targets that exist already. */
function includeDirectories(call: Call, directory: PropertyOwner): void {
  const { mode, words } = placement(call, 'CMAKE_INCLUDE_DIRECTORIES_BEFORE');
  const normalised = (path: string): string => (isOff(path) ? path : linkDirectory(call).known(path));
  const paths = rewriteWords(
    call,
    words.filter(({ text }) => text !== 'SYSTEM'),
    {
      known: (text) =>
        text
          .split('\n')
          .map((line) => normalised(line.trim()))
          .filter(Boolean)
          .join(';'),
    },
  );
  const change = { mode, value: joinWords(filled(mode === 'prepend' ? paths.toReversed() : paths)) };
  const owners = [directory];
  for (const { text } of wordsOf(asText(storedProperty(call, directory, 'BUILDSYSTEM_TARGETS')))) {
    if (typeof text === 'string')
      owners.push({ scope: 'TARGET', name: text, kind: 'built', directory: call.directory });
    else markUnknown(call, 'TARGET', 'INCLUDE_DIRECTORIES');
  }
  for (const owner of owners) {
    changeProperty(call, owner, 'INCLUDE_DIRECTORIES', change);
    if (call.texts.includes('SYSTEM')) appendProperty(call, owner, HIDDEN_PROPERTIES.systemIncludes, change.value);
  }
}
