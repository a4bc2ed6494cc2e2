/** The generator expressions that ask about targets, their properties, their source files and their file sets. */
import { type Directory, GLOBAL, type PropertyOwner } from '../../analysis/build.ts';
import { collapse } from '../../text/paths.ts';
import { type Condition, junction, or } from '../../values/condition.ts';
import { type Text, asText, choice, isDefined, unknown } from '../../values/value.ts';
import { evaluate } from './evaluate.ts';
import { type Invocation, type OperatorTable, asDigit, unknowable } from './invocation.ts';

export const TARGET_OPERATORS: OperatorTable = {
  TARGET_EXISTS: { arity: [1, 1], evaluate: (call) => asDigit(targetExists(call)) },
  TARGET_NAME_IF_EXISTS: { arity: [1, 1], evaluate: (call) => choice(targetExists(call), call.word(0), '') },
  TARGET_PROPERTY: { arity: [1, 2], evaluate: targetProperty },
  TARGET_POLICY: {
    arity: [1, 1],
    evaluate(call) {
      const number = /^CMP(\d{4})$/.exec(call.word(0))?.[1] ?? call.fail(`"${call.word(0)}" is not a policy.`);
      return asDigit(call.context.system.build.policy(call.head, Number(number)));
    },
  },
  GENEX_EVAL: { arity: [1, 1], keepsCommas: true, evaluate: (call) => evaluate(call.text(0), call.context) },
  TARGET_GENEX_EVAL: {
    arity: [2, 2],
    keepsCommas: true,
    evaluate(call) {
      const target = call.target(targetName(call));
      return evaluate(call.text(1), { ...call.context, head: target, current: target });
    },
  },
  GLOBAL_PROPERTY: {
    arity: [1, 1],
    since: '4.5',
    evaluate: (call) => asText(call.context.system.build.property(GLOBAL, call.word(0))),
  },
  DIRECTORY_PROPERTY: {
    arity: [2, 2],
    since: '4.5',
    evaluate(call) {
      const directory = namedDirectory(call, `DIRECTORY:${call.word(0)}`);
      return asText(call.context.system.build.property({ scope: 'DIRECTORY', directory }, call.word(1)));
    },
  },
  RULE_PROPERTY: { ...unknowable([2, 2]), since: '4.5' },
  SOURCE_EXISTS: { ...unknowable([1, 2]), since: '4.3' },
  SOURCE_PROPERTY: {
    arity: [2, 3],
    since: '4.3',
    evaluate(call) {
      const name = collapse(call.word(0), call.context.directory.source);
      const directory = call.count === 3 ? namedDirectory(call, call.word(1)) : call.context.directory;
      return lastAsProperty(call, { scope: 'SOURCE', directory, name });
    },
  },
  FILE_SET_EXISTS: {
    arity: [2, 2],
    since: '4.3',
    evaluate: (call) => asDigit(isDefined(call.context.system.build.storedProperty(fileSet(call), 'TYPE'))),
  },
  FILE_SET_PROPERTY: { arity: [3, 3], since: '4.3', evaluate: (call) => lastAsProperty(call, fileSet(call)) },
};

function targetName(call: Invocation): string {
  const name = call.word(0);
  return /^[\w.:+-]+$/.test(name) ? name : call.fail(`$<${call.name}> needs the name of a target, but got "${name}".`);
}

function targetExists(call: Invocation): Condition {
  const { system, directory } = call.context;
  const name = targetName(call);
  const declared = system.targetsNamed(name, directory).map(({ when }) => when);
  return or(junction('or', declared), system.build.mayHaveUnseenTarget(name));
}

function targetProperty(call: Invocation): Text {
  const { context } = call;
  const { system } = context;
  const name = call.word(call.count - 1);
  if (!/^\w+$/.test(name)) call.fail(`$<TARGET_PROPERTY> needs the name of a property, but got "${name}".`);
  if (call.count === 2 && (name === 'ALIASED_TARGET' || name === 'ALIAS_GLOBAL')) {
    const found = system.targetsNamed(targetName(call), context.directory).find(({ when }) => call.decide(when));
    if (!found?.alias)
      return found || system.build.mayHaveUnseenTarget(call.word(0)) === false ? '' : unknown(`target ${call.word(0)}`);
    return name === 'ALIASED_TARGET' ? found.target.name : String(found.alias === 'global').toUpperCase();
  }
  const target = call.count === 2 ? call.target(targetName(call), context.current?.directory) : call.head;
  return system.evaluatedProperty(call, target, name);
}

function lastAsProperty(call: Invocation, owner: PropertyOwner): Text {
  return asText(call.context.system.build.property(owner, call.word(call.count - 1)));
}

function namedDirectory(call: Invocation, option: string): Directory {
  const [, keyword, name] = /^(DIRECTORY|TARGET_DIRECTORY):(.+)$/s.exec(option) ?? [];
  if (!keyword) call.fail(`$<${call.name}> needs DIRECTORY: or TARGET_DIRECTORY:, but got "${option}".`);
  if (keyword === 'TARGET_DIRECTORY') return call.target(name).directory;
  const path = collapse(name, call.context.directory.source);
  const found = call.context.system.build
    .directories()
    .find(({ source, binary }) => source === path || binary === path);
  return found ?? call.undecidable(`directory ${name}`);
}

function fileSet(call: Invocation): PropertyOwner {
  const [name, option] = call.words();
  if (!option.startsWith('TARGET:')) call.fail(`$<${call.name}> needs TARGET:<name>, but got "${option}".`);
  return { scope: 'FILE_SET', target: call.target(option.slice('TARGET:'.length)), name };
}
