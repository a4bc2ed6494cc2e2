/** `ENV{name}` and `CACHE{name}`. */
import type { Namespace } from '../syntax/tree.ts';

export interface Named {
  readonly name: string;
  readonly namespace: Namespace;
}

export function unwrapName(spelled: string): Named {
  const [, wrapper, name = spelled] = /^(ENV|CACHE)\{(.+)\}$/s.exec(spelled) ?? [];
  return { name, namespace: namespaceOf(wrapper) };
}

export function wrapName({ name, namespace }: Named): string {
  return { variable: name, cache: `CACHE{${name}}`, environment: `ENV{${name}}` }[namespace];
}

export function namespaceOf(wrapper: string | undefined): Namespace {
  if (wrapper === 'ENV') return 'environment';
  return wrapper === 'CACHE' ? 'cache' : 'variable';
}
