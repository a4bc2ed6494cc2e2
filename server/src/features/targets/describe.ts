/** Words for targets and for the items of their lists. */
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { BuildSystem } from '../../targets/build-system.ts';
import type { Entry } from '../../targets/entries.ts';
import type { Condition } from '../../values/condition.ts';
import { renderInline } from '../../values/render.ts';
import type { Text, Value } from '../../values/value.ts';
import { showValue } from '../values/notation.ts';
import { conditionRemark } from '../values/short-conditions.ts';

/** `static library` for STATIC_LIBRARY. */
export function describeTargetType(type: Text): string {
  return renderInline(type).replace(/[A-Z]+_LIBRARY|EXECUTABLE|UTILITY/g, (name) =>
    name === 'UTILITY' ? 'custom target' : name.toLowerCase().replace('_', ' '),
  );
}

/** The value on one line, with paths in the project counted from its root. */
export function describeItem({ root }: Pick<Snapshot, 'root'>, value: Value): string {
  const text = showValue(value);
  return text === root ? '.' : text.startsWith(`${root}/`) ? text.slice(root.length + 1) : text;
}

/** `if HAVE_ZLIB`, or `depends on A, B and 3 more`. Undefined for a condition that always holds. */
export function describePresence(when: Condition): string | undefined {
  return when === true ? undefined : conditionRemark(when);
}

/** `via net → zlib` for an inherited item, and `from CMAKE_C_FLAGS` for one that is in no list of the target's. */
export function describeRoute({ via, origin }: Entry): string | undefined {
  if (via.length > 0) return `via ${via.map(({ target }) => target.name).join(' → ')}`;
  if (!origin) return undefined;
  if (origin.kind === 'variable' || origin.written === undefined) return `from ${origin.name}`;
  return origin.owner.scope === 'DIRECTORY' ? 'from the directory' : undefined;
}

export function describeConfiguration({ configuration }: BuildSystem): string {
  return configuration === '' ? 'no build type' : renderInline(configuration);
}

const MAX_NAMED = 5;

/** `a, b and c`, or the first few and how many more. */
export function enumerate(names: readonly string[]): string {
  const parts =
    names.length > MAX_NAMED ? [...names.slice(0, MAX_NAMED - 1), `${names.length - MAX_NAMED + 1} more`] : names;
  return parts.length > 1 ? `${parts.slice(0, -1).join(', ')} and ${parts.at(-1)}` : (parts.at(0) ?? '');
}
