/** The errors that CMake gives only when it generates the build. All of them are certain. */
import { type PropertyOwner, type Target, asOwner, propertyKey } from '../analysis/build.ts';
import { hasExpression } from '../text/genex-syntax.ts';
import type { Text } from '../values/value.ts';
import type { BuildSystem } from './build-system.ts';
import { GenerateError } from './cases.ts';
import { type Origin, contextOf, propertyEntries, writtenItems } from './entries.ts';
import { evaluate } from './expressions/evaluate.ts';
import type { Context } from './expressions/invocation.ts';
import { linkItems } from './links.ts';
import { locateSource } from './sources.ts';

export interface Fault {
  readonly kind: 'expression' | 'link' | 'source';
  readonly message: string;
  readonly origin: Origin | undefined;
  /** The expression or the name at fault. */
  readonly text: Text;
}

const FOR_COMPILING = [
  'COMPILE_DEFINITIONS',
  'COMPILE_OPTIONS',
  'COMPILE_FEATURES',
  'INCLUDE_DIRECTORIES',
  'SOURCES',
  'LINK_LIBRARIES',
];
const FOR_LINKING = ['LINK_OPTIONS', 'LINK_DIRECTORIES', 'OUTPUT_NAME'];

/** Each property is checked once, for the first target that uses it, so the work does not grow with the links' depth. */
export function faultsOf({ quickPass: system }: BuildSystem): readonly Fault[] {
  return system.once('faults', () => {
    const faults: Fault[] = [];
    const checked = new Set<string>();
    const check = (head: Target, owner: PropertyOwner, name: string): void => {
      const key = propertyKey(owner, name);
      if (checked.has(key) || system.setting(owner, name) === null || system.build.isInDoubt(owner, name) !== false)
        return;
      checked.add(key);
      const holder = owner.scope === 'TARGET' ? owner : head;
      const isLinks = name.endsWith('LINK_LIBRARIES');
      const context: Context = { ...contextOf(system, head), current: holder, linkUse: isLinks ? 'link' : undefined };
      faults.push(...faultyExpressions(context, owner, name));
      if (/^(?:INTERFACE_)?SOURCES$|^HEADER_SET_/.test(name))
        faults.push(...missingSources(context, head, holder, name));
      for (const { target, text, when, origin } of isLinks ? linkItems(system, head, holder, name, 'link') : []) {
        if (!target || when !== true) continue;
        if (target.kind !== 'unseen') check(head, target, 'INTERFACE_LINK_LIBRARIES');
        else if (isMissingTarget(system, head, text))
          faults.push({
            kind: 'link',
            text,
            origin,
            message: `${holder.name} links to ${target.name}, but there is no such target.`,
          });
      }
    };
    const followed = new Set<Target>();
    const checkInterfaces = (head: Target, holder: Target, links: string): void => {
      for (const { target, when } of linkItems(system, head, holder, links, 'compile')) {
        if (!target || target.kind === 'unseen' || when !== true || followed.has(target)) continue;
        followed.add(target);
        for (const name of FOR_COMPILING) check(head, target, `INTERFACE_${name}`);
        checkInterfaces(head, target, 'INTERFACE_LINK_LIBRARIES');
      }
    };
    for (const { target, when } of system.targets) {
      if (when !== true) continue;
      check(target, target, 'SOURCES');
      for (const { text, when: exists } of writtenItems(system, target, 'HEADER_SETS'))
        if (typeof text === 'string' && exists === true) check(target, target, `HEADER_SET_${text}`);
      if (system.compiles(target) !== true) continue;
      const isLinked = system.hasType(target, 'EXECUTABLE', 'SHARED_LIBRARY', 'MODULE_LIBRARY') === true;
      for (const name of [...FOR_COMPILING, ...(isLinked ? FOR_LINKING : [])]) check(target, target, name);
      check(target, asOwner(target.directory), 'COMPILE_DEFINITIONS');
      checkInterfaces(target, target, 'LINK_LIBRARIES');
    }
    return faults;
  });
}

/** What CMake certainly refuses in the text, if anything. */
export function errorIn(text: Text, context: Context): GenerateError | undefined {
  try {
    evaluate(text, context);
    return undefined;
  } catch (thrown) {
    if (thrown instanceof GenerateError) return thrown;
    throw thrown;
  }
}

function faultyExpressions(context: Context, owner: PropertyOwner, name: string): Fault[] {
  return writtenItems(context.system, owner, name).flatMap(({ text, when }): Fault[] => {
    const error = when === true && hasExpression(text) && errorIn(text, context);
    if (!error) return [];
    return [
      {
        kind: 'expression',
        message: error.message,
        text: error.expression ?? text,
        origin: { kind: 'property', owner, name, written: text },
      },
    ];
  });
}

function isMissingTarget(system: BuildSystem, head: Target, name: Text): boolean {
  const { build } = system;
  return (
    typeof name === 'string' &&
    name.includes('::') &&
    build.mayHaveUnseenTarget(name) === false &&
    build.policy(head, 28) === true
  );
}

function missingSources(context: Context, head: Target, holder: Target, name: string): Fault[] {
  const { system } = context;
  const { build } = system;
  // Code that is not seen may have added a rule that makes the file.
  if (build.unseenCode !== null) return [];
  return propertyEntries(context, holder, name).flatMap(({ text, when, origin }): Fault[] => {
    if (typeof text !== 'string' || when !== true) return [];
    const path = locateSource(system, head, text);
    const mayBeCompleted = build.policy(head.directory, 115) !== true && !/\.\w+$/.test(text);
    const isDoubted =
      build.isInDoubt({ scope: 'SOURCE', directory: head.directory, name: path }, 'GENERATED') !== false;
    if (mayBeCompleted || isDoubted || build.fileStatus(path) !== 'missing') return [];
    return [
      {
        kind: 'source',
        text,
        origin,
        message: `The source file "${text}" of ${holder.name} does not exist, and nothing generates it.`,
      },
    ];
  });
}
