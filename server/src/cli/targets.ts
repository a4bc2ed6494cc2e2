import type { Target } from '../analysis/build.ts';
import type { Step } from '../analysis/events.ts';
import { targetLists, targetsListing } from '../features/targets/listing.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { buildSystemOf, declarationOf, ownLocation, stepBehind } from '../queries/build.ts';
import type { BuildSystem } from '../targets/build-system.ts';
import type { Entry } from '../targets/entries.ts';
import { reportOn } from '../targets/report.ts';
import { type Condition, describeCondition } from '../values/condition.ts';
import { toJson } from '../values/render.ts';
import { CommandContext, type CommandLine } from './command-context.ts';
import { printJsonList } from './formats/json.ts';
import { printListing } from './formats/listing.ts';
import { fileAndLine } from './formats/positions.ts';
import { Failure, type Terminal } from './terminal.ts';

type Printer = (snapshot: Snapshot, system: BuildSystem, targets: readonly Target[], terminal: Terminal) => void;

export const TARGETS_FORMATS: Readonly<Record<string, Printer>> = {
  text(snapshot, system, targets, terminal) {
    printListing(
      targetsListing(snapshot, system, targets, (target) => targetLists(snapshot, system, target, 'items')),
      terminal,
    );
  },
  json(snapshot, system, targets, terminal) {
    printJsonList(
      terminal,
      'targets',
      targets.map((target) => toJsonTarget(snapshot, system, target)),
    );
  },
};

/** Lists what each target is compiled and linked with. */
export function targets(commandLine: CommandLine): number {
  const { operands, flags, terminal } = commandLine;
  const { config } = flags;
  const analyse = (define: string[]): Snapshot =>
    new CommandContext(
      { ...commandLine, flags: { ...flags, define: [...(flags.define ?? []), ...define] } },
      operands,
    ).project('targets');
  let snapshot = analyse([]);
  const usual = buildSystemOf(snapshot);
  // With a single-config generator, the project's own code sees the configuration too.
  if (config !== undefined && usual.isMultiConfig !== true && usual.configuration !== config)
    snapshot = analyse([`CMAKE_BUILD_TYPE=${config}`]);
  const system = buildSystemOf(snapshot, config);
  const chosen =
    flags.target?.flatMap((name) => targetsNamed(system, name)) ?? system.targets.map(({ target }) => target);
  TARGETS_FORMATS[flags.format ?? 'text'](snapshot, system, [...new Set(chosen)], terminal);
  return 0;
}

function targetsNamed(system: BuildSystem, name: string): Target[] {
  const found = system.targetsNamed(name, system.build.topDirectory).filter(({ target }) => target.kind === 'built');
  if (found.length === 0) throw new Failure(`The project builds no target "${name}" in this configuration.`);
  return found.map(({ target }) => target);
}

function toJsonTarget(snapshot: Snapshot, system: BuildSystem, target: Target): object {
  const { type, when, compile, sources, link } = reportOn(system, target);
  const place = (step: Step | undefined): object => fileAndLine(ownLocation(snapshot, step));
  const presence = (condition: Condition): string | undefined =>
    condition === true ? undefined : describeCondition(condition);
  const items = (entries: readonly Entry[]): object[] =>
    entries.map((entry) => ({
      value: toJson(entry.text),
      when: presence(entry.when),
      ...place(stepBehind(snapshot, entry)),
      via: entry.via.length > 0 ? entry.via.map((each) => each.target.name) : undefined,
    }));
  const languages = [...compile].map(([language, { definitions, includes, options }]) => [
    language,
    { definitions: items(definitions), includes: items(includes), options: items(options) },
  ]);
  return {
    name: target.name,
    type: toJson(type),
    when: presence(when),
    ...place(declarationOf(snapshot, target)),
    compile: Object.fromEntries(languages),
    sources: items(sources),
    link: items(link),
  };
}
