/** The commands that change how everything in a directory is built. */
import { and } from '../../../values/condition.ts';
import { type Word, joinWords, withCondition, wordsOf } from '../../../values/lists.ts';
import { isOff, isTruthy } from '../../../values/truth.ts';
import { asText, isFilled } from '../../../values/value.ts';
import type { Call, CommandTable, Handler } from '../../machine/call.ts';
import { markUnknown } from '../../unseen/unknown-members.ts';
import { projectOnly } from '../project-only.ts';
import { directoryKey } from '../properties/directory.ts';
import { type Change, appendState, changeState } from '../properties/store.ts';
import { keywordOf, linkDirectory, rewriteWords } from './words.ts';

export const DIRECTORY_SETTINGS: CommandTable = projectOnly({
  add_compile_definitions: appending('COMPILE_DEFINITIONS'),
  add_compile_options: appending('COMPILE_OPTIONS'),
  add_definitions: appending('COMPILE_DEFINITIONS', definitionsOf),
  add_link_options: appending('LINK_OPTIONS'),
  link_libraries: appending('LINK_LIBRARIES'),
  remove_definitions: changing('COMPILE_DEFINITIONS', removeDefinitions),
  include_directories: changing('INCLUDE_DIRECTORIES', includeDirectories),
  link_directories: changing('LINK_DIRECTORIES', (call, key) => {
    const { mode, words } = placement(call, 'CMAKE_LINK_DIRECTORIES_BEFORE');
    changeState(call, key, { mode, value: joinWords(rewriteWords(call, words, linkDirectory(call))) });
  }),
  include_regular_expression: {
    ...changing('INCLUDE_REGULAR_EXPRESSION', (call, key) => call.setState(key, call.text(0))),
    arity: [1, 2],
  },
});

function changing(property: string, run: (call: Call, key: string) => void): Handler {
  return {
    run: (call) => run(call, directoryKey(call.directory, property)),
    approximate: (call) => call.setState(directoryKey(call.directory, property), call.unknown()),
  };
}

function appending(property: string, itemsOf = (call: Call): readonly Word[] => call.rest(0)): Handler {
  return changing(property, (call, key) => appendState(call, key, joinWords(filled(itemsOf(call)))));
}

function filled(words: readonly Word[]): Word[] {
  return words.map((word) => withCondition(word, and(word.when, isFilled(word.text))));
}

/** Only what looks like one definition goes to the property. CMake keeps other flags where no property shows them. */
function definitionsOf(call: Call): Word[] {
  return rewriteWords(call, call.rest(0), { known: (flag) => /^[-/]D([A-Za-z_]\w*(?:=.*)?)$/s.exec(flag)?.[1] ?? '' });
}

function removeDefinitions(call: Call, key: string): void {
  const removed = filled(definitionsOf(call)).flatMap(({ text, when }) =>
    call.decide(when) ? [call.known(text)] : [],
  );
  const present = wordsOf(asText(call.state(key)));
  call.setState(key, joinWords(present.filter(({ text }) => !removed.includes(call.known(text)))));
}

function placement(call: Call, variable: string): { mode: Change['mode']; words: readonly Word[] } {
  const words = call.rest(0);
  const keyword = words.length > 0 ? keywordOf(call, words[0], ['BEFORE', 'AFTER']) : undefined;
  const before = keyword ? keyword === 'BEFORE' : call.decide(isTruthy(call.get(variable)));
  return { mode: before ? 'prepend' : 'append', words: keyword ? words.slice(1) : words };
}

/** Unlike the other commands here, it also changes the directory's targets that exist already. */
function includeDirectories(call: Call, key: string): void {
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
  changeState(call, key, change);
  for (const { text } of wordsOf(asText(call.state(directoryKey(call.directory, 'BUILDSYSTEM_TARGETS'))))) {
    if (typeof text === 'string') changeState(call, `target/${text}/INCLUDE_DIRECTORIES`, change);
    else markUnknown(call, 'TARGET', 'INCLUDE_DIRECTORIES');
  }
}
