/** Evaluates the generator expressions in a text. */
import { isAtLeast, isUnfamiliar } from '../../analysis/configuration.ts';
import {
  type Content,
  type Expression,
  hasExpression,
  isBalanced,
  isExpression,
  parseExpressions,
  rejoinExpressions,
  spell,
} from '../../text/genex-syntax.ts';
import { stripGeneratorExpressions } from '../../text/genex.ts';
import { labelled } from '../../values/condition.ts';
import { alternatives, narrow } from '../../values/narrow.ts';
import { type Text, asText, choice, concat, isUnknown, knownPieces, list, unknown } from '../../values/value.ts';
import { GenerateError, ignoringErrors, inEachCase } from '../cases.ts';
import { type Context, Invocation, asCondition } from './invocation.ts';
import { operatorNamed } from './operators.ts';

/** Throws a `GenerateError` if CMake certainly refuses the text. */
export function evaluate(text: Text, context: Context): Text {
  if (!hasExpression(text)) return text;
  return inEachCase(
    (current) => {
      const content = parseExpressions(narrow(text, current.facts));
      const unparsed = partWithSyntax(content, '');
      if (unparsed) current.known(unparsed);
      return evaluateContent(content, context);
    },
    () => text,
  );
}

/** Real expressions nest a few levels deep. One that refers to itself through GENEX_EVAL would never end. */
const MAX_DEPTH = 100;
/** Properties that refer to each other can double the work, and the length of the result, at each level. */
const MAX_STEPS = 200_000;
const MAX_LENGTH = 1_000_000;
/** A longer condition is described by its parts, rather than as the project spells it. */
const MAX_LABEL_LENGTH = 80;

/** The first part that is not known, and whose alternatives decide how the text around it is parsed. */
function partWithSyntax(content: Content, separator: string, depth = 0): Text | undefined {
  for (const part of depth > MAX_DEPTH ? [] : content) {
    if (typeof part === 'string') continue;
    if (!isExpression(part)) {
      const separates = (piece: string): boolean => stripGeneratorExpressions(piece).includes(separator);
      if (!isBalanced(part) || (separator !== '' && knownPieces(part).some(separates))) return part;
      continue;
    }
    const [name] = part.name;
    const operator = operatorNamed(part.name.length === 1 && typeof name === 'string' ? name : '1');
    const plainFrom = operator?.keepsCommas ? operator.arity[1] - 1 : Infinity;
    let found = partWithSyntax(part.name, ':', depth + 1);
    part.parameters.forEach(
      (inner, index) => (found ??= partWithSyntax(inner, index < plainFrom ? ',' : '', depth + 1)),
    );
    if (found) return found;
  }
  return undefined;
}

function evaluateContent(content: Content, context: Context): Text {
  return concat(
    content.map((part) => (isExpression(part) ? withinLimits(part, context) : evaluatePart(part, context))),
  );
}

/** For plain text, or a part that is not known and holds only whole expressions. */
function evaluatePart(text: Text, context: Context): Text {
  if (typeof text === 'string' || !hasExpression(text)) return text;
  const perhaps = (part: Text): Text => ignoringErrors(() => evaluate(part, context));
  if (text.kind === 'choice')
    return choice(text.condition, perhaps(asText(text.then)), perhaps(asText(text.otherwise)));
  if (text.kind !== 'list') return text;
  return list(rejoinExpressions(text.items).map((item) => ({ text: perhaps(item.text), when: item.when })));
}

function withinLimits(expression: Expression, context: Context): Text {
  const { progress } = context;
  if (progress.depth >= MAX_DEPTH || ++progress.steps > MAX_STEPS) return unknown('too large to analyse');
  progress.depth++;
  try {
    const result = evaluateExpression(expression, context);
    return typeof result === 'string' && result.length > MAX_LENGTH ? unknown('too large to analyse') : result;
  } catch (thrown) {
    if (thrown instanceof GenerateError) thrown.expression ??= spell([expression]);
    throw thrown;
  } finally {
    progress.depth--;
  }
}

function evaluateExpression(expression: Expression, context: Context): Text {
  const name = evaluateContent(expression.name, context);
  if (typeof name !== 'string' && expression.parameters.length > 0 && isCondition(name)) {
    const spelled = spell(expression.name);
    const isShort = typeof spelled === 'string' && spelled.length <= MAX_LABEL_LENGTH;
    const content = ignoringErrors(() => evaluateContent(withCommas(expression.parameters), context));
    return choice(isShort ? labelled(asCondition(name), spelled) : asCondition(name), content, '');
  }
  const evaluated = new Map<Content, Text>();
  const lazily =
    (parameter: Content) =>
    (operands?: readonly string[]): Text => {
      if (operands) return evaluateContent(parameter, { ...context, operands });
      return evaluated.get(parameter) ?? evaluated.set(parameter, evaluateContent(parameter, context)).get(parameter)!;
    };
  return inEachCase(
    (current) => {
      const known = current.known(name);
      const operator = operatorNamed(known);
      if (!operator) {
        const newName = isUnfamiliar(context.system.build.configuration)
          ? /^(?!TRUE$|FALSE$)[A-Z]\w{3,}$/
          : /^[A-Z]\w*_\w+$/;
        if (context.system.isNewerCMake && newName.test(known)) return current.undecidable(`$<${known}>`);
        throw new GenerateError(describeUnknownName(known, expression));
      }
      if (operator.since && !isAtLeast(context.system.build.configuration, operator.since)) {
        throw new GenerateError(`$<${known}> needs CMake ${operator.since}.`);
      }
      const parameters = expression.parameters.flatMap((parameter): Content[] => {
        const list = operator.arity[1] === Infinity && spreadList(parameter);
        return list
          ? current
              .known(evaluateContent(list, context))
              .split(/[;,]/)
              .map((word) => [word])
          : [parameter];
      });
      const last = operator.keepsCommas ? operator.arity[1] - 1 : Infinity;
      const merged =
        parameters.length > last + 1 ? [...parameters.slice(0, last), withCommas(parameters.slice(last))] : parameters;
      return new Invocation(current.facts, known, context, merged.map(lazily)).run(operator);
    },
    () => spell([expression]),
  );
}

/** A name of which nothing is known is taken for a condition, as in `$<${ENABLED}:...>`. */
function isCondition(name: Text): boolean {
  if (typeof name === 'string') return name === '0' || name === '1';
  if (name.kind === 'choice') return isCondition(asText(name.then)) && isCondition(asText(name.otherwise));
  return isUnknown(name) || (alternatives(name)?.every((text) => isCondition(text ?? '')) ?? false);
}

/** The list in a parameter that is just `$<ARGS:list>`, and so stands for one parameter for each element. */
function spreadList([only, ...others]: Content): Content | false {
  const isArgs = only !== undefined && others.length === 0 && isExpression(only) && spell(only.name) === 'ARGS';
  return isArgs && withCommas(only.parameters);
}

function withCommas(parameters: readonly Content[]): Content {
  return parameters.flatMap((parameter, index) => (index === 0 ? parameter : [',', ...parameter]));
}

function describeUnknownName(name: string, { parameters }: Expression): string {
  const isLikeCondition = /^(?:on|off|true|false|yes|no|y|n|\d*|.*-NOTFOUND)$/i.test(name) && parameters.length > 0;
  return isLikeCondition
    ? `The condition of a generator expression must be 0 or 1, but it is "${name}". $<BOOL:...> converts other values.`
    : `There is no generator expression $<${name}>.`;
}
