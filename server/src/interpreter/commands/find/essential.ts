/**
 * The packages that a required one cannot do without. Qt and others look for theirs without REQUIRED and fail later,
 * so a dependency that rests on a check would put all that follows it under an open condition. CMake goes on only if
 * such a package is found, and that is settled where its search ends.
 */
import { type Condition, not } from '../../../values/condition.ts';
import { ruleOut } from '../../machine/branching.ts';
import type { RunningCall } from '../running-call.ts';
import type { Request } from './request.ts';

/** The name of the package that is being loaded, if it is essential. */
const ESSENTIAL_KEY = 'find/essential';

export function asEssential(call: RunningCall, request: Request, search: () => void, isFound: () => Condition): void {
  const outer = call.state(ESSENTIAL_KEY);
  const isInherited = typeof outer === 'string' && isNeededBy(call, outer, request.name);
  const inner = isInherited || request.required === true ? request.name : null;
  if (inner !== outer) call.setState(ESSENTIAL_KEY, inner);
  search();
  if (inner !== outer) call.setState(ESSENTIAL_KEY, outer);
  if (!isInherited || call.flow !== 'next') return;
  const found = call.m.facts.simplify(isFound());
  if (typeof found !== 'boolean') ruleOut(call.m, not(found));
}

/** A dependency, or a required component that is a package of its own, as Qt6Widgets is for Qt6. */
function isNeededBy(call: RunningCall, outer: string, name: string): boolean {
  if (call.step.command.source.path.endsWith('/CMakeFindDependencyMacro.cmake')) return true;
  return name.startsWith(outer) && call.peek(`${outer}_FIND_REQUIRED_${name.slice(outer.length)}`) === '1';
}
