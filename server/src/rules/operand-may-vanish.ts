import { callStack, writesOf } from '../analysis/analysis.ts';
import type { Read, Step } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { type Body, bodyOf } from '../queries/bodies.ts';
import { commandText, commandsIn, statementSpan } from '../queries/structure.ts';
import type { Command } from '../syntax/tree.ts';
import { isFilled } from '../values/value.ts';
import { isReadByCMake } from './common/assignment.ts';
import { quoteArgument } from './common/edits.ts';
import { guardTest } from './common/flow.ts';
import { executionsOf, writesByName } from './common/indexes.ts';
import { wordsOf } from './common/mentions.ts';
import { operandsOf, soleReferenceIn } from './common/operands.ts';
import { isInProject, lineOf, placeOf } from './common/sites.ts';
import type { Rule } from './rule.ts';

export const operandMayVanish: Rule = {
  code: 'operand-may-vanish',
  severity: 'warning',
  summary: 'An unquoted operand that is empty with another option or on another platform, which breaks the condition.',
  *check({ commands }, snapshot) {
    for (const command of commands) {
      const operands = operandsOf(command);
      for (const { argument, role, operator } of operands) {
        const reference = argument.delimiter === 'unquoted' ? soleReferenceIn(argument) : undefined;
        // CMake takes a missing operand for false in `if()`, `if(EXISTS)` and `if(MATCHES a)`.
        const isHarmless =
          role === 'truth' || role === 'unary' ? operands.length === 1 : operator === 'MATCHES' && role === 'left';
        if (!reference || isHarmless) continue;
        const read = executionsOf(command, snapshot)[0]?.reads.find(({ place }) => place === reference);
        const condition = read && onlySetUnder(read, snapshot);
        if (!condition) continue;
        yield {
          place: placeOf(command, argument),
          message:
            `${read.name} gets a value only under ${commandText(condition)} at ${lineOf(condition, command, snapshot)}. ` +
            'Otherwise this operand is empty, and without quotes it is missing from the condition.',
          related: [{ ...placeOf(condition), message: `${read.name} depends on this` }],
          fixes: [{ title: `Quote ${argument.text}`, edits: [quoteArgument(command, argument)], safe: false }],
        };
      }
    }
  },
};

/** The if() on an option or the platform that holds every write to the variable, but does not hold the read. */
function onlySetUnder(read: Read, snapshot: Snapshot): Command | undefined {
  const { name, step, binding, value } = read;
  if (isFilled(value) === false || isReadByCMake(name) || writesOf(binding).length === 0) return undefined;
  const writes = (writesByName(snapshot).get(name) ?? []).filter((write) => isFilled(write.value) !== false);
  if (writes.length === 0 || writes.some(({ step, cause }) => !step || cause === 'parameter')) return undefined;
  const [first, ...others] = writes.map((write) => bodiesAround(write.step!, snapshot));
  const aroundRead = bodiesAround(step, snapshot);
  const conditions = first
    .filter((body) => others.every((bodies) => bodies.includes(body)) && !aroundRead.includes(body))
    .filter((body) => body.block.kind === 'if' && body.block.clauses[0] === body.clause && !mayStop(body, snapshot))
    .map(({ clause }) => clause.command);
  return conditions.find((condition) => {
    const switches = wordsOf(condition).filter((word) => isSwitch(word, snapshot));
    const isAllowedFor = (word: string): boolean =>
      isGuardedBy(word, step, snapshot) || isRequired(word, condition, step, snapshot);
    const inSameCondition = switches.some(
      (word) => wordsOf(step.command).includes(word) && step.command.name === 'elseif',
    );
    return (
      switches.length > 0 &&
      !inSameCondition &&
      ![name, ...switches].some(isAllowedFor) &&
      !isUnderSwitch(aroundRead, first, snapshot)
    );
  });
}

function bodiesAround({ command, frame }: Step, snapshot: Snapshot): Body[] {
  const bodies: Body[] = [];
  for (const site of [command, ...callStack(frame).flatMap(({ site }) => site ?? [])]) {
    const file = isInProject(site, snapshot) ? snapshot.file(site.source.path) : undefined;
    for (let body = file && bodyOf(site, file); body; body = body.parent) bodies.push(body);
  }
  return bodies;
}

const PLATFORM =
  /^(?:WIN32|UNIX|APPLE|LINUX|MSVC|MINGW|ANDROID|CMAKE_(?:HOST_)?SYSTEM_NAME|CMAKE_HOST_(?:WIN32|UNIX|APPLE))$/;

function isSwitch(word: string, snapshot: Snapshot): boolean {
  return (
    PLATFORM.test(word) ||
    (writesByName(snapshot)
      .get(word)
      ?.some(({ cache }) => cache?.type === 'BOOL') ??
      false)
  );
}

/** A condition that is only around the read may well imply the one around the writes. */
function isUnderSwitch(aroundRead: readonly Body[], aroundWrite: readonly Body[], snapshot: Snapshot): boolean {
  return aroundRead.some(
    (body) =>
      body.block.kind === 'if' &&
      !aroundWrite.includes(body) &&
      wordsOf(body.block.clauses[0].command).some(
        (word) => !isSwitch(word, snapshot) && writesByName(snapshot).has(word),
      ),
  );
}

const isGuardedBy = guardTest(wordsOf);

/** Whether the if() ends the run or the file on some path, so that the later read may never see it go the other way. */
function mayStop({ block }: Body, snapshot: Snapshot): boolean {
  if (block.kind !== 'if' || block.clauses.length === 1) return false;
  const { command } = block.clauses[1];
  return commandsIn(snapshot.file(command.source.path)!, { ...statementSpan(block), start: command.start }).some(stops);
}

/** Whether another if() before the read tests the word and stops there. */
function isRequired(word: string, condition: Command, { command }: Step, snapshot: Snapshot): boolean {
  const file = snapshot.file(command.source.path)!;
  return commandsIn(file, { start: 0, end: command.start })
    .filter(stops)
    .map((stop) => bodyOf(stop, file)?.clause.command)
    .some((guard) => guard && guard !== condition && wordsOf(guard).includes(word));
}

function stops({ name, args }: Command): boolean {
  return name === 'return' || (name === 'message' && args[0]?.text === 'FATAL_ERROR');
}
