import type { Frame, Read, Write } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { asText, isKnown, sameValue } from '../values/value.ts';
import { assignmentOf } from './common/assignment.ts';
import { linesBelow, removeArgument, textAt } from './common/edits.ts';
import { follows } from './common/flow.ts';
import { lineOf, placeOf, placeOfRead, quote } from './common/sites.ts';
import type { Fix } from './finding.ts';
import { isOverwrite } from './read-only.ts';
import type { Report, Rule } from './rule.ts';

export const parentScopeStaleRead: Rule = {
  code: 'parent-scope-stale-read',
  severity: 'warning',
  summary: 'A read after set(PARENT_SCOPE) that still sees the old value.',
  *check({ source }, snapshot) {
    if (!source.text.includes('PARENT_SCOPE')) return;
    /** For each scope, what it has sent to its parent and not written itself since. */
    const sent = new Map<Frame, Map<string, Write>>();
    for (const event of snapshot.analysis.inFile(source.path)) {
      if ((event.kind !== 'read' && event.kind !== 'write') || !event.step) continue;
      const { scope } = event.step.frame;
      if (event.kind === 'read') {
        const write = sent.get(scope)?.get(event.name);
        if (write && isStale(event, write, snapshot)) yield report(event, write, snapshot);
      } else if (event.cause === 'parent-scope' && assignmentOf(event.step.command)?.target === 'parent') {
        const earlier = sent.get(scope)?.get(event.name);
        if (earlier && event.step.inactive && !earlier.step!.inactive) continue;
        sent.set(scope, (sent.get(scope) ?? new Map<string, Write>()).set(event.name, event));
      } else {
        sent.get(event.scope ?? scope)?.delete(event.name);
      }
    }
  },
};

function isStale(read: Read, write: Write, snapshot: Snapshot): boolean {
  const step = write.step!;
  if (read.namespace !== 'variable' || read.place === undefined || !isSpelledAlike(read, write)) return false;
  if (!differs(read, write) || catchesUp(read, write, snapshot)) return false;
  const relation = follows(step, read.step, snapshot);
  if (relation !== 'maybe') return relation === 'always';
  return !read.step.inactive && step.facts.trail.every((condition) => read.step.facts.simplify(condition) === true);
}

/** A caller's output variable may have the same name as one of the function's own by chance. */
function isSpelledAlike({ step, place }: Read, write: Write): boolean {
  const name = typeof place === 'object' ? place.name : step.command.args[place!].template;
  return (typeof name === 'string') === (typeof write.step!.command.args[0].template === 'string');
}

/** The command that reads gives this scope's variable the same value, so the old one is just what it needs. */
function catchesUp({ step }: Read, { name, value }: Write, { analysis }: Snapshot): boolean {
  if (assignmentOf(step.command)?.target === 'parent') return false;
  return analysis
    .at(step.command)
    .some(
      (event) => event.kind === 'write' && event.step === step && event.name === name && sameValue(event.value, value),
    );
}

function differs({ value, binding, purpose, step }: Read, write: Write): boolean {
  if (purpose === 'defined') return value === null && write.value !== null;
  if (isKnown(value) && isKnown(write.value)) return asText(value) !== asText(write.value);
  // Two unknown values may be one and the same, above all where the scope has set the variable itself.
  const inherited = binding?.kind !== 'merge' && binding?.scope !== step.frame.scope;
  const { args } = write.step!.command;
  const isCopy = args.length === 3 && args[1].text === `\${${args[0].text}}`;
  return inherited && !isCopy && !sameValue(asText(value), asText(write.value));
}

function report(read: Read, write: Write, snapshot: Snapshot): Report {
  const { command } = write.step!;
  const place = placeOfRead(read);
  const line = lineOf(command, place, snapshot);
  return {
    place,
    message: `${read.name} is still ${quote(read.value)} here: the set() at ${line} changed it only in the parent scope.`,
    related: [{ ...placeOf(command, command.args[0]), message: `The parent's ${read.name} is set here` }],
    fixes: isOverwrite(snapshot, write) ? [] : [setLocally(read, write)],
  };
}

function setLocally(read: Read, { step, name }: Write): Fix {
  const { command } = step!;
  const [variable, ...values] = command.args.slice(0, -1);
  // Without quotes, no values at all still unset the parent's variable.
  const quotes = values.every(({ delimiter }) => delimiter === 'unquoted') ? '' : '"';
  const line = `set(${textAt(placeOf(command, variable))} ${quotes}\${${variable.text}}${quotes} PARENT_SCOPE)`;
  const edits = [removeArgument(command, command.args.length - 1), linesBelow(command, [line])];
  return { title: `Set ${name} locally too`, edits, safe: read.value === null };
}
