import { callStack, writesOf } from '../analysis/analysis.ts';
import type { Read, Step, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { hasCondition } from '../queries/accesses.ts';
import { type Body, bodyOf } from '../queries/bodies.ts';
import { ownFiles } from '../queries/own-files.ts';
import { commandText, commandsIn, openerOf } from '../queries/structure.ts';
import type { Clause, Command, IfBlock } from '../syntax/tree.ts';
import { isFilled } from '../values/value.ts';
import { isReadByCMake } from './common/assignment.ts';
import { quoteArgument } from './common/edits.ts';
import { guardTest } from './common/flow.ts';
import { executionsOf, writesByName } from './common/indexes.ts';
import { commandsMentioning, wordsOf } from './common/mentions.ts';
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
            `${read.name} is not set on every path through ${commandText(condition)} at ${lineOf(condition, command, snapshot)}. ` +
            'Where it is empty, this operand is missing from the condition, because it has no quotes.',
          related: [{ ...placeOf(condition), message: `${read.name} depends on this` }],
          fixes: [{ title: `Quote ${argument.text}`, edits: [quoteArgument(command, argument)] }],
        };
      }
    }
  },
};

/** The if() on an option or the platform that holds every write to the variable, and has a path without one. */
function onlySetUnder(read: Read, snapshot: Snapshot): Command | undefined {
  const { name, step, binding, value } = read;
  if (step.inactive || isFilled(value) === false || isReadByCMake(name) || writesOf(binding).length === 0)
    return undefined;
  const writes = (writesByName(snapshot).get(name) ?? []).filter((write) => isFilled(write.value) !== false);
  const isPlain = ({ step, cause }: Write): boolean =>
    !!step && cause !== 'parameter' && isInProject(step.command, snapshot);
  if (writes.length === 0 || !writes.every(isPlain)) return undefined;
  const aroundWrites = writes.map((write) => bodiesAround(write.step!, snapshot));
  const aroundRead = bodiesAround(step, snapshot);
  if (isUnderOwnVariable(aroundRead, aroundWrites[0], snapshot)) return undefined;
  for (const { block } of aroundWrites[0]) {
    if (block.kind !== 'if' || aroundRead.some((body) => body.block === block)) continue;
    const writing = new Set(aroundWrites.map((bodies) => bodies.find((body) => body.block === block)?.clause));
    if (writing.has(undefined) || !hasPathWithout(block, writing, snapshot)) continue;
    const switches = block.clauses
      .flatMap(({ command }) => wordsOf(command))
      .filter((word) => isSwitch(word, snapshot));
    const isAllowedFor = (word: string): boolean =>
      isGuardedBy(word, step, snapshot) || isRequired(word, block, step, snapshot);
    if (switches.length > 0 && ![name, ...switches].some(isAllowedFor)) return block.clauses[0].command;
  }
  return undefined;
}

function hasPathWithout(block: IfBlock, writing: ReadonlySet<Clause | undefined>, snapshot: Snapshot): boolean {
  const { clauses } = block;
  const goesOn = ({ body }: Clause): boolean =>
    !body.some((statement) => statement.kind === 'command' && stops(statement));
  if (clauses.some((clause) => !writing.has(clause) && goesOn(clause))) return true;
  if (clauses.at(-1)!.command.name === 'else') return false;
  if (clauses.length === 1) return true;
  // A chain without else() lists the cases that the project supports, unless it forgets Windows.
  const words = clauses.flatMap(({ command }) => wordsOf(command));
  const forgetsWindows =
    words.some((word) => PLATFORM.test(word)) && !words.some((word) => /WIN32|MSVC|Windows/.test(word));
  return forgetsWindows && ownFiles(snapshot).some((file) => commandsMentioning('WIN32', file).some(hasCondition));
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
function isUnderOwnVariable(aroundRead: readonly Body[], aroundWrite: readonly Body[], snapshot: Snapshot): boolean {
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

/** Whether another if() before the read tests the word and stops there. */
function isRequired(word: string, block: IfBlock, { command }: Step, snapshot: Snapshot): boolean {
  const file = snapshot.file(command.source.path)!;
  return commandsIn(file, { start: 0, end: command.start })
    .filter(stops)
    .map((stop) => bodyOf(stop, file))
    .some((body) => body && body.block !== block && wordsOf(openerOf(body.block)).includes(word));
}

function stops({ name, args }: Command): boolean {
  return name === 'return' || (name === 'message' && args[0]?.text === 'FATAL_ERROR');
}
