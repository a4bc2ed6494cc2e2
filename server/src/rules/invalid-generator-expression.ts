import { certainlyRuns } from '../analysis/analysis.ts';
import type { Step } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { buildSystemOf, contextAt } from '../queries/build.ts';
import { isSwitchedOn } from '../targets/cases.ts';
import { errorIn } from '../targets/errors.ts';
import { hasExpression } from '../text/genex-syntax.ts';
import { wordsOf } from '../values/lists.ts';
import type { Item } from '../values/value.ts';
import { getsToGenerating, placeOfText, reportFaults } from './common/generating.ts';
import { acrossProject } from './common/indexes.ts';
import type { Report, Rule } from './rule.ts';

export const invalidGeneratorExpression: Rule = {
  code: 'invalid-generator-expression',
  severity: 'error',
  summary: 'A generator expression that CMake rejects when it generates the build.',
  check: acrossProject((snapshot) => [...reportFaults(snapshot, 'expression'), ...inCommands(snapshot)]),
};

/** For each command whose arguments CMake certainly evaluates: the forms in which it does, and after which keywords. */
const EVALUATED = new Map([
  ['add_custom_target', { first: /^/, sections: ['COMMAND'] }],
  ['add_custom_command', { first: /^TARGET$/, sections: ['COMMAND'] }],
  ['add_test', { first: /^NAME$/, sections: ['COMMAND'] }],
  ['file', { first: /^GENERATE$/, sections: ['OUTPUT', 'CONTENT'] }],
]);
const KEYWORD = /^(?:COMMAND|COMMENT|CONTENT|DEPENDS|BYPRODUCTS|INPUT|OUTPUT|SOURCES|TARGET|WORKING_DIRECTORY)$/;

function* inCommands(snapshot: Snapshot): Generator<Report> {
  if (!getsToGenerating(snapshot)) return;
  for (const step of snapshot.analysis.all('step')) {
    if (!EVALUATED.has(step.command.name) || !certainlyRuns(step) || !step.values.some(hasExpression)) continue;
    const context = contextAt(buildSystemOf(snapshot).quickPass, step);
    if (!context) continue;
    const isIgnored =
      step.command.name === 'add_test' &&
      isSwitchedOn(context.system.variable(context.directory, 'CMAKE_TESTING_ENABLED')) !== true;
    for (const { text, when } of isIgnored ? [] : evaluatedArguments(step)) {
      const error = when === true && errorIn(text, context);
      const place = error && placeOfText(snapshot, step, error.expression ?? text);
      if (place) yield { place, message: error.message };
    }
  }
}

function evaluatedArguments({ command, values }: Step): Item[] {
  const { first, sections } = EVALUATED.get(command.name)!;
  const words = values.flatMap((value, index): readonly Item[] =>
    command.args[index].delimiter === 'unquoted' ? wordsOf(value) : [{ text: value, when: true }],
  );
  const isConditional = words.some(({ text }) => text === 'CONDITION' || text === 'CONFIGURATIONS');
  if (isConditional || typeof words[0]?.text !== 'string' || !first.test(words[0].text)) return [];
  let section = '';
  return words.filter(({ text }) => {
    if (typeof text === 'string' && KEYWORD.test(text)) section = text;
    return sections.includes(section);
  });
}
