import { compileRegex } from '../../../text/regex.ts';
import { toByteString } from '../../../values/bytes.ts';
import { type JsonObject, isObject } from '../../files/json.ts';
import { expand, PresetFault, type MacroScope } from './macros.ts';

/** Whether a preset's `condition` holds. Undefined if that depends on an environment variable that we do not have. */
export function evaluate(condition: unknown, scope: MacroScope, depth = 0): Outcome {
  if (typeof condition === 'boolean') return condition;
  if (depth > MAX_DEPTH) throw new PresetFault('its condition is nested too deeply');
  const test = isObject(condition) ? TESTS.get(condition.type) : undefined;
  if (!test || !isObject(condition)) throw new PresetFault('its condition has no known "type"');
  let known = true;
  const outcome = test(condition, {
    nested: (inner) => evaluate(inner, scope, depth + 1),
    text(template) {
      if (typeof template !== 'string') throw new PresetFault(`its "${condition.type}" condition lacks a string`);
      const expansion = expand(template, scope);
      known &&= expansion.missing === undefined;
      return expansion.text;
    },
  });
  return known ? outcome : undefined;
}

type Outcome = boolean | undefined;

interface Operands {
  text(template: unknown): string;
  nested(condition: unknown): Outcome;
}

type Test = (fields: JsonObject, operands: Operands) => Outcome;

const MAX_DEPTH = 100;
/** Stops a regular expression after some milliseconds of matching. */
const REGEX_STEPS = 1_000_000;

const equals: Test = ({ lhs, rhs }, { text }) => text(lhs) === text(rhs);

const inList: Test = ({ string, list }, { text }) => {
  const wanted = text(string);
  return itemsOf(list).some((item) => text(item) === wanted);
};

const matches: Test = ({ string, regex }, { text }) => {
  const compiled = compileRegex(text(regex));
  if (typeof compiled === 'string') throw new PresetFault(`the regular expression in its condition ${compiled}`);
  const allowance = { steps: REGEX_STEPS };
  const match = compiled.find(toByteString(text(string)), 0, allowance);
  return allowance.steps > 0 ? match !== undefined : undefined;
};

const TESTS = new Map<unknown, Test>([
  ['const', ({ value }, { nested }) => nested(typeof value === 'boolean' ? value : undefined)],
  ['equals', equals],
  ['notEquals', negated(equals)],
  ['inList', inList],
  ['notInList', negated(inList)],
  ['matches', matches],
  ['notMatches', negated(matches)],
  ['anyOf', until(true)],
  ['allOf', until(false)],
  ['not', negated(({ condition }, { nested }) => nested(condition))],
]);

function negated(test: Test): Test {
  return (fields, operands) => {
    const outcome = test(fields, operands);
    return outcome === undefined ? undefined : !outcome;
  };
}

function until(decisive: boolean): Test {
  return ({ conditions }, { nested }) => {
    let result: Outcome = !decisive;
    for (const condition of itemsOf(conditions)) {
      const outcome = nested(condition);
      if (outcome === decisive) return decisive;
      if (outcome === undefined) result = undefined;
    }
    return result;
  };
}

function itemsOf(list: unknown): readonly unknown[] {
  if (!Array.isArray(list)) throw new PresetFault('its condition lacks a list');
  return list;
}
