/** Evaluates a command's written arguments. */
import type { Write } from '../../analysis/events.ts';
import { MAX_REFERENCE_DEPTH, parseTemplate } from '../../syntax/template.ts';
import type { Argument, Reference, Template } from '../../syntax/tree.ts';
import { narrow } from '../../values/narrow.ts';
import { type Text, type Value, asText, concat, isDefined, mapKnown, orElse, unknown } from '../../values/value.ts';
import { MAX_VALUE_LENGTH } from '../machine/budget.ts';
import type { Machine, RunStep } from '../machine/machine.ts';
import { chargeArgument } from '../machine/memory.ts';
import type { Substitution } from '../machine/arguments/substitution.ts';
import { logRead, read } from './reads.ts';

/** Fills in one of the step's values. False if CMake would refuse the argument. */
export function expandArgument(m: Machine, step: RunStep, index: number): boolean {
  const argument = step.command.args[index];
  const values = step.values as Text[];
  let value = evaluate(m, step, argument.template, 0, 'written');
  let { error } = argument;
  const { substitution } = m.context;
  const pasted =
    substitution &&
    (mayBeEntangled(argument) ||
      (typeof value === 'string' && value.endsWith('\\') && argument.delimiter !== 'bracket')) &&
    expandPasted(m, step, argument, substitution);
  if (pasted) ({ value, error } = pasted);
  if (argument.delimiter === 'unquoted' && hasTooManyElements(value)) {
    value = tooLarge(m, step, `This makes more than ${MAX_ELEMENTS} arguments.`);
  }
  if (error !== undefined) m.problem(step, 'invalid-arguments', error, index);
  values[index] = error === undefined ? value : unknown('a malformed argument');
  return error === undefined;
}

/** Fills in all of them, but evaluates only those from `from` up to `to`. */
export function expandSome(m: Machine, step: RunStep, from: number, to: number): boolean {
  const values = step.values as Text[];
  let valid = true;
  step.command.args.forEach(({ template }, index) => {
    if (index >= from && index < to) valid = expandArgument(m, step, index) && valid;
    else values[index] = typeof template === 'string' ? template : unknown('evaluated at another time');
  });
  return valid;
}

/** Each takes some tens of bytes in every command that it passes through. */
const MAX_ELEMENTS = 1_000_000;

function hasTooManyElements(text: Text): boolean {
  return (
    typeof text === 'string' && text.length > MAX_ELEMENTS && text.split(';', MAX_ELEMENTS + 1).length > MAX_ELEMENTS
  );
}

/** `pasted` text came from a macro's argument, so its references have no place in the file. */
type Origin = 'written' | 'pasted';

function evaluate(m: Machine, step: RunStep, template: Template, depth: number, origin: Origin): Text {
  if (typeof template === 'string') return template;
  if (depth > MAX_REFERENCE_DEPTH) return tooLarge(m, step, `References nest more than ${MAX_REFERENCE_DEPTH} deep.`);
  if (template.length === 1 && typeof template[0] !== 'string') return dereference(m, step, template[0], depth, origin);
  let known = '';
  let parts: Text[] | undefined;
  for (let index = 0; index < template.length; index++) {
    const part = template[index];
    const text = typeof part === 'string' ? part : dereference(m, step, part, depth, origin);
    if (typeof text === 'string') {
      known += text;
      if (known.length > MAX_VALUE_LENGTH) return tooLarge(m, step, 'An argument is longer than 16 MB.');
    } else {
      chargeArgument(m, step, known);
      (parts ??= []).push(known, text);
      known = '';
    }
  }
  chargeArgument(m, step, known);
  return parts ? concat([...parts, known]) : known;
}

function dereference(m: Machine, step: RunStep, reference: Reference, depth: number, origin: Origin): Text {
  const { name, namespace } = reference;
  const place = origin === 'written' ? reference : undefined;
  const parameter = place && typeof name === 'string' && namespace === 'variable' && m.context.substitution?.find(name);
  if (!parameter) {
    const known = typeof name === 'string' ? name : evaluate(m, step, name, depth + 1, origin);
    return asText(read(m, step, known, namespace, place, 'value'));
  }

  const { value } = parameter;
  const text = isPastedAsItIs(value) ? value : paste(m, step, parameter, depth);
  logRead(m, step, name, namespace, place, 'value', text, parameter);
  return text;
}

/** Whether a macro's argument has nothing that would be evaluated again. */
function isPastedAsItIs(value: Value): value is string {
  return typeof value === 'string' && !EVALUATED.test(value);
}

const EVALUATED = /[$\\]/;

/** What a macro is given is evaluated once more where it is pasted. Past its last argument, ARGV<n> is a variable. */
function paste(m: Machine, step: RunStep, { name, value }: Write, depth: number): Text {
  // The text around it may complete a reference or a last backslash.
  const error = typeof value === 'string' && !/\$|\\$/.test(value) && parseTemplate(value).error;
  if (error && m.isNew(53) === true) m.problem(step, 'invalid-arguments', `In the macro's argument ${name}: ${error}`);
  const given = mapKnown(narrow(value, m.facts), (text) =>
    evaluate(m, step, parseTemplate(text).template, depth + 1, 'pasted'),
  );
  return orElse(given, isDefined(given) === true ? '' : asText(read(m, step, name, 'variable', undefined, 'value')));
}

/** Pasting can also complete an escape or a reference that the text around it begins. */
function expandPasted(
  m: Machine,
  step: RunStep,
  { text }: Argument,
  substitution: Substitution,
): { readonly value: Text; readonly error: string | undefined } | undefined {
  let pasted = false;
  let known = true;
  const result = text.replace(/\$\{([^${}]+)\}/g, (whole, name: string) => {
    const value = narrow(substitution.find(name)?.value ?? null, m.facts);
    pasted ||= value !== null;
    known &&= value === null || typeof value === 'string';
    return typeof value === 'string' ? value : whole;
  });
  if (!pasted) return undefined;
  if (!known) return { value: unknown('a macro argument inside an escape or a reference'), error: undefined };
  const parsed = parseTemplate(result);
  return { value: evaluate(m, step, parsed.template, 0, 'pasted'), error: parsed.error };
}

function mayBeEntangled({ text, template, delimiter, error }: Argument): boolean {
  if (delimiter === 'bracket' || error !== undefined) return delimiter !== 'bracket';
  const first = typeof template === 'string' ? undefined : template[0];
  const isOneReference =
    typeof first === 'object' && typeof first.name === 'string' && first.name.length + '${}'.length === text.length;
  return !isOneReference && ENTANGLED.test(text);
}

const ENTANGLED = /[\\$]\$\{|\}\{/;

function tooLarge(m: Machine, step: RunStep, message: string): Text {
  m.problem(step, 'analysis-limit', message);
  return unknown('too large to analyse');
}
