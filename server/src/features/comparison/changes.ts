/** The differences between two sides, each with the line behind it. */
import { writesOf } from '../../analysis/analysis.ts';
import type { Step } from '../../analysis/events.ts';
import { declarationOf, ownLocation, stepBehind } from '../../queries/build.ts';
import { addTo, memoized } from '../../queries/building.ts';
import type { Location } from '../../queries/locations.ts';
import { areAlike } from '../../targets/comparison/equivalence.ts';
import { type LineChanges, compareLines } from '../../targets/comparison/lines.ts';
import { type ListKind, compareLists } from '../../targets/comparison/lists.ts';
import type { Entry } from '../../targets/entries.ts';
import type { CompileLists, TargetReport } from '../../targets/report.ts';
import { fileNameOf } from '../../text/paths.ts';
import { type Value, choice, isKnown, keyOf, knownPieces, list, namedUnknown } from '../../values/value.ts';
import { showValue } from '../values/notation.ts';
import type { Side } from './side.ts';

export interface Change {
  readonly kind: 'cache' | 'target' | ListKind | 'generated-file';
  readonly target?: string;
  /** Of a cache entry, a macro or a file. `order` if the items of a list have only changed places. */
  readonly name?: string;
  /** Null where it is absent. */
  readonly before: Value;
  readonly after: Value;
  /** Set if the two cannot be compared, because they depend on different unknowns. They may turn out the same. */
  readonly uncertain?: true;
  /** Set if the build directory keeps the old value, so that only a first configure shows the change. */
  readonly onlyFresh?: true;
  /** Set if only some of the target's languages are affected. */
  readonly languages?: readonly string[];
  readonly lines?: LineChanges;
  readonly location?: Location;
  /** Whether the location is in the base, because what it added is gone. */
  readonly isInBase: boolean;
}

export function changesBetween(base: Side, other: Side): Change[] {
  return [
    ...cacheChanges(base, other),
    ...targetChanges(base, other),
    ...fileChanges(base, other),
    ...gapChanges(base, other),
  ];
}

export function cacheChanges(base: Side, other: Side): Change[] {
  return keysOf(base.cache, other.cache)
    .sort()
    .flatMap((name) => {
      const [before, after] = [base, other].map(({ cache }) => cache.get(name)?.value ?? null);
      if (areAlike(before, after)) return [];
      const side = after === null ? base : other;
      const declared = (): Step | undefined =>
        side.snapshot.analysis
          .all('write')
          .find((write) => write.name === name && write.namespace === 'cache' && write.step && !write.step.inactive)
          ?.step;
      const step = writesOf(side.cache.get(name)).at(0)?.step ?? declared();
      return [
        {
          kind: 'cache',
          name,
          ...valuesOf(before, after),
          location: ownLocation(side.snapshot, step),
          isInBase: after === null,
        },
      ];
    });
}

function targetChanges(base: Side, other: Side): Change[] {
  const [old, now] = [base, other].map(({ targets }) => {
    const byName = new Map<string, TargetReport[]>();
    for (const report of targets) addTo(byName, report.target.name, report);
    return byName;
  });
  return keysOf(now, old).flatMap((target) => {
    const [olds, nows] = [old.get(target) ?? [], now.get(target) ?? []];
    // Branches that exclude each other may each make a target of this name.
    const [before, after] = [olds, nows].map((reports) =>
      reports.reduceRight((rest: Value, { when, type }) => choice(when, type, rest), null),
    );
    const { snapshot } = after === null ? base : other;
    const location = ownLocation(snapshot, declarationOf(snapshot, (nows[0] ?? olds[0]).target));
    const own: Change[] = areAlike(before, after)
      ? []
      : [{ kind: 'target', target, name: target, ...valuesOf(before, after), location, isInBase: after === null }];
    return [
      ...own,
      ...nows.flatMap((report, index) => (olds[index] ? listChanges(base, other, olds[index], report) : [])),
    ];
  });
}

const COMPILE_LISTS: readonly (readonly [ListKind, keyof CompileLists])[] = [
  ['definition', 'definitions'],
  ['include', 'includes'],
  ['option', 'options'],
];

function listChanges(base: Side, other: Side, old: TargetReport, now: TargetReport): Change[] {
  const compare = (kind: ListKind, before: readonly Entry[], after: readonly Entry[]): Change[] =>
    compareLists(kind, before, after).map(({ name, added, removed, ...values }) => {
      const { snapshot } = added ? other : base;
      const location = ownLocation(snapshot, stepBehind(snapshot, (added ?? removed)!));
      return {
        kind,
        target: now.target.name,
        name,
        ...valuesOf(values.before, values.after),
        location,
        isInBase: !added,
      };
    });
  const languages = keysOf(now.compile, old.compile);
  const compiled = COMPILE_LISTS.flatMap(([kind, name]) => {
    const byChange = new Map<string, { change: Change; language: string }[]>();
    for (const language of languages) {
      const [before, after] = [old, now].map(({ compile }) => compile.get(language)?.[name]);
      // Of a language that comes or goes, only what the target's other languages do not have is a change.
      const all = ({ compile }: TargetReport): Entry[] => [...compile.values()].flatMap((lists) => lists[name]);
      const changes =
        before && after
          ? compare(kind, before, after)
          : compare(kind, before ?? all(old), after ?? all(now)).filter(
              (change) => (before ? change.after : change.before) === null,
            );
      for (const change of changes)
        addTo(byChange, `${keyOf(change.before)} ${keyOf(change.after)}`, { change, language });
    }
    return [...byChange.values()].map((found) => ({
      ...found[0].change,
      languages: found.length < languages.length ? found.map(({ language }) => language) : undefined,
    }));
  });
  return [...compare('source', old.sources, now.sources), ...compiled, ...compare('link', old.link, now.link)];
}

function fileChanges(base: Side, other: Side): Change[] {
  return keysOf(base.files, other.files)
    .sort()
    .flatMap((name) => {
      const [before, after] = [base, other].map(({ files }) => files.get(name) ?? null);
      const lines = before !== null && after !== null ? compareLines(before, after) : undefined;
      if (before !== null && after !== null && !lines) return [];
      const isOpen =
        lines &&
        lines.added.length > 0 &&
        lines.added.length === lines.removed.length &&
        ![...lines.added, ...lines.removed].some(isKnown);
      const side = after === null ? base : other;
      const location = ownLocation(side.snapshot, writerOf(side, name));
      return [
        {
          kind: 'generated-file',
          name,
          before,
          after,
          lines,
          uncertain: isOpen || undefined,
          location,
          isInBase: after === null,
        },
      ];
    });
}

/** The last command that may write files and names this one. */
function writerOf(side: Side, path: string): Step | undefined {
  const names = ({ values }: Step): boolean =>
    values.some((value) => knownPieces(value).some((piece) => fileNameOf(piece) === fileNameOf(path)));
  return writingSteps(side).findLast(names);
}

const writingSteps = memoized(({ snapshot }: Side) =>
  snapshot.analysis
    .all('step')
    .filter(({ command, inactive }) => !inactive && /^file$|configure|write_|generate_/.test(command.name)),
);

/** Code that cannot be seen may do anything, so the sides are alike only if they call the same such code alike. */
function gapChanges(base: Side, other: Side): Change[] {
  const [old, now] = [base, other].map(
    ({ gaps }) =>
      new Map(
        gaps.map((step) => [
          `${step.command.name} ${keyOf(list(step.values.map((text) => ({ text, when: true }))))}`,
          step,
        ]),
      ),
  );
  return keysOf(old, now).flatMap((key) => {
    if (old.has(key) && now.has(key)) return [];
    const [step, isInBase] = [now.get(key) ?? old.get(key)!, old.has(key)];
    const name = `${step.command.name}(${step.values.map(showValue).join(' ')})`;
    const effect = namedUnknown(key, name);
    const location = ownLocation((isInBase ? base : other).snapshot, step);
    return [
      {
        kind: 'target',
        name,
        before: isInBase ? effect : null,
        after: isInBase ? null : effect,
        uncertain: true,
        location,
        isInBase,
      },
    ];
  });
}

function valuesOf(before: Value, after: Value): Pick<Change, 'before' | 'after' | 'uncertain'> {
  return { before, after, uncertain: (!isKnown(before) && !isKnown(after)) || undefined };
}

function keysOf(first: ReadonlyMap<string, unknown>, second: ReadonlyMap<string, unknown>): string[] {
  return [...new Set([...first.keys(), ...second.keys()])];
}
