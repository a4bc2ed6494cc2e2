/** Words for targets and for the items of their lists. */
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import type { BuildSystem } from '../../targets/build-system.ts';
import type { Entry } from '../../targets/entries.ts';
import { type Condition, describeCondition } from '../../values/condition.ts';
import { describeDependencies } from '../../values/dependencies.ts';
import { renderInline } from '../../values/render.ts';
import type { Text, Value } from '../../values/value.ts';

/** `static library` for STATIC_LIBRARY. */
export function describeTargetType(type: Text): string {
  return renderInline(type).replace(/[A-Z]+_LIBRARY|EXECUTABLE|UTILITY/g, (name) =>
    name === 'UTILITY' ? 'custom target' : name.toLowerCase().replace('_', ' '),
  );
}

/** The value on one line, with paths in the project counted from its root. */
export function describeItem({ root }: Pick<Snapshot, 'root'>, value: Value): string {
  const text = renderInline(value);
  return text === root ? '.' : text.startsWith(`${root}/`) ? text.slice(root.length + 1) : text;
}

const MAX_CONDITION_WIDTH = 80;

/** `if HAVE_ZLIB`, or `depends on A, B and 3 more`. Undefined for a condition that always holds. */
export function describePresence(when: Condition): string | undefined {
  if (when === true) return undefined;
  const formula = describeCondition(when);
  return formula.length <= MAX_CONDITION_WIDTH ? `if ${formula}` : describeDependencies([when]);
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
