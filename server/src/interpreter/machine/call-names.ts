/** Names unknowns after calls that the user knows. */
import type { Text } from '../../values/value.ts';
import type { RunFrame } from './frames.ts';

/** A call with one of its arguments, if that is known and short: `find_library(ZLIB_LIBRARY)`. */
export function describeCall(name: string, argument: Text | undefined): string {
  return `${name}(${isShort(argument) ? argument : ''})`;
}

export function isShort(argument: Text | undefined): argument is string {
  return typeof argument === 'string' && argument.length <= 60 && !argument.includes('\n');
}

/** In library code, the call with which the project entered it: `find_package(Threads)`. Undefined in the project. */
export function describeProjectCall(innermost: RunFrame): string | undefined {
  let frame = innermost;
  while (!frame.own && frame.parent && !frame.parent.own) frame = frame.parent;
  const { own, site, args, kind } = frame;
  // The user wrote the code that cmake_language(EVAL) runs, although it is in no file.
  if (own || !site || kind === 'eval') return undefined;
  return describeCall(site.name, args ? args.texts.at(0) : site.args.at(0)?.text);
}
