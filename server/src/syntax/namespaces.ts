/** Converts between names and their spellings `ENV{name}` and `CACHE{name}`. */
import type { Namespace } from './tree.ts';

export interface Named {
  readonly name: string;
  readonly namespace: Namespace;
}

export function unwrapName(spelled: string): Named {
  return wrappedName(spelled) ?? { name: spelled, namespace: 'variable' };
}

/** Parses `ENV{name}` or `CACHE{name}`. Undefined for a normal variable's name. */
export function wrappedName(spelled: string): Named | undefined {
  const match = spelled.endsWith('}') && /^(ENV|CACHE)\{(.+)\}$/s.exec(spelled);
  return match ? { name: match[2], namespace: namespaceOf(match[1]) } : undefined;
}

export function wrapName({ name, namespace }: Named): string {
  return { variable: name, cache: `CACHE{${name}}`, environment: `ENV{${name}}` }[namespace];
}

export function namespaceOf(wrapper: string | undefined): Namespace {
  if (wrapper === 'ENV') return 'environment';
  return wrapper === 'CACHE' ? 'cache' : 'variable';
}
