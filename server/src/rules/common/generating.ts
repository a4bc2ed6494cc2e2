/** Reports the errors that CMake would give when it generates the build. */
import { certainlyRuns } from '../../analysis/analysis.ts';
import type { Problem, ProblemCode, Step } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { buildSystemOf, stepOfOrigin } from '../../queries/build.ts';
import { type Fault, faultsOf } from '../../targets/errors.ts';
import { fileNameOf } from '../../text/paths.ts';
import { type Text, knownPieces } from '../../values/value.ts';
import type { Place } from '../finding.ts';
import type { Report } from '../rule.ts';
import { ownCommandOf, placeOf } from './sites.ts';

/** CMake generates nothing after an error, and what a run leaves behind after one, or after a limit, proves nothing. */
export function getsToGenerating({ configuration, analysis }: Snapshot): boolean {
  const stops = ({ code, step }: Problem): boolean =>
    code === 'analysis-limit' ? !step.inactive : !HARMLESS.includes(code) && certainlyRuns(step);
  return configuration.mode === 'project' && !analysis.all('problem').some(stops);
}

const HARMLESS: readonly ProblemCode[] = ['unseen-code', 'no-parent-scope'];

/** `advise` may add a sentence to the message. */
export function reportFaults(
  snapshot: Snapshot,
  kind: Fault['kind'],
  advise?: (fault: Fault) => string | undefined,
): Report[] {
  if (!getsToGenerating(snapshot)) return [];
  return faultsOf(buildSystemOf(snapshot)).flatMap((fault) => {
    const step = fault.kind === kind && fault.origin && stepOfOrigin(snapshot, fault.origin, fault.text);
    const place = step && placeOfText(snapshot, step, fault.text);
    const message = place && [fault.message, advise?.(fault)].filter(Boolean).join(' ');
    return place && message ? [{ place, message, subject: message }] : [];
  });
}

/** The text itself if the project's command spells it, or else the argument that holds it, or else the command. */
export function placeOfText(snapshot: Snapshot, step: Step, text: Text): Place | undefined {
  const command = ownCommandOf(step, snapshot);
  if (!command) return undefined;
  const [sought = ''] = knownPieces(text);
  const holds = (value: Text, part: string): boolean => knownPieces(value).some((piece) => piece.includes(part));
  const values = command === step.command ? step.values : command.args.map((argument) => argument.text);
  const index = [
    values.lastIndexOf(text),
    ...[sought, fileNameOf(sought)].map((part) => values.findIndex((value) => holds(value, part))),
  ].find((found) => found >= 0);
  const place = placeOf(command, command.args[index ?? -1]);
  const offset = command.source.text.slice(place.start, place.end).indexOf(sought);
  return offset < 0 || sought !== text
    ? place
    : { ...place, start: place.start + offset, end: place.start + offset + sought.length };
}
