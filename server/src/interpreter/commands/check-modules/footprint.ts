/**
 * What a check does besides giving its result. It is taken from the installed module's text, since it differs between
 * versions: many checks are macros, whose scratch variables stay behind in the caller's scope.
 */
import type { Block, Statement } from '../../../syntax/tree.ts';
import type { Machine } from '../../machine/machine.ts';
import { type Procedure, isProcedure } from '../../state/command-table.ts';
import { bodiesOf } from '../../unseen/spelled-outputs.ts';
import { castShadow, doubt } from '../../variables/writes.ts';
import { forgetMatches } from '../matches.ts';
import type { RunningCall } from '../running-call.ts';

export interface Footprint {
  /** The variables that the check may leave in its caller's scope. */
  readonly scratch: ReadonlySet<string>;
  /** Whether it may change CMAKE_MATCH_* there. */
  readonly searches: boolean;
}

/** Undefined unless the check, and all that it is built from, is as the installed CMake defines it. */
export function footprintOf(m: Machine, check: Procedure): Footprint | undefined {
  const modules = `${m.configuration.installation?.root}/Modules/`;
  const scratch = new Set<string>();
  let searches = false;
  // Each procedure is mapped to whether it runs in the scope of the check's caller.
  const parts = new Map([[check, check.kind === 'macro']]);
  for (const [{ own, block }, sharesScope] of parts) {
    if (own || !block.command.source.path.startsWith(modules)) return undefined;
    const body = scan(m, block);
    if (sharesScope) for (const name of body.scratch) scratch.add(name);
    searches ||= sharesScope && body.searches;
    for (const name of body.calls) {
      const callee = m.store.read(m.state.commands.get(name));
      if (isProcedure(callee) && !parts.has(callee)) parts.set(callee, sharesScope && callee.kind === 'macro');
    }
  }
  return { scratch, searches };
}

/** Makes the check's scratch variables unknown. One shadow covers those that are not set, which is nearly always all. */
export function leaveScratchVariables(call: RunningCall, { scratch, searches }: Footprint): void {
  const { m, step, name } = call;
  const origin = `${name}()`;
  if (searches) forgetMatches(call);
  if (scratch.size === 0) return;
  for (const key of scratch) {
    const variable = m.variables.get(key);
    if (m.store.read(variable) ?? m.store.read(variable.cache)) doubt(m, step, variable, origin);
  }
  const isCovered = m.store
    .read(m.variables.localShadows)
    ?.some(({ cover, when }) => cover.pattern === origin && when === true);
  if (!isCovered)
    castShadow(m, 'local', { pattern: origin, names: new RegExp(`^(?:${[...scratch].join('|')})$`), origin });
}

interface ScannedBody extends Footprint {
  /** The commands that it calls to do the checking. A project's own message() or the like changes no result. */
  readonly calls: ReadonlySet<string>;
}

const scanned = new WeakMap<Block, ScannedBody>();

function scan(m: Machine, block: Block): ScannedBody {
  const known = scanned.get(block);
  if (known) return known;
  const result = { scratch: new Set<string>(), calls: new Set<string>(), searches: false };
  const visit = (statement: Statement): void => {
    const commands =
      statement.kind === 'if'
        ? statement.clauses.map(({ command }) => command)
        : [statement.kind === 'command' ? statement : statement.command];
    result.searches ||= commands.some(({ args }) => args.some(({ text }) => text === 'MATCHES' || text === 'REGEX'));
    if (statement.kind !== 'command') return bodiesOf(statement).flat().forEach(visit);
    if (/check|^try_/.test(statement.name)) result.calls.add(statement.name);
    const words = statement.args.map(({ text }) => text);
    for (const index of m.language.builtIns.outputsOf(statement.name, words)) {
      // The modules restore the compiler's flags, and computed names are results.
      if (/^(?!CMAKE_\w+_FLAGS$)\w+$/.test(words[index])) result.scratch.add(words[index]);
    }
  };
  block.body.forEach(visit);
  scanned.set(block, result);
  return result;
}
