import type { Inherited } from './inheritance.ts';

/** The cache entries that CMake makes of a preset's `warnings` and `errors`, given those that it already has. */
export function warningEntries(
  { warnings, errors }: Pick<Inherited, 'warnings' | 'errors'>,
  cache: ReadonlyMap<string, unknown>,
): [name: string, value: boolean][] {
  const levelOf = (kind: 'dev' | 'deprecated'): { warns: boolean; fails: boolean } | undefined => {
    if (warnings[kind] === undefined && errors[kind] === undefined) return undefined;
    return { warns: warnings[kind] === true || errors[kind] === true, fails: errors[kind] === true };
  };
  const dev = levelOf('dev');
  const isDecided = cache.has('CMAKE_WARN_DEPRECATED') || cache.has('CMAKE_ERROR_DEPRECATED');
  const deprecated = levelOf('deprecated') ?? (isDecided ? undefined : dev);
  return Object.entries({
    ...(dev && { CMAKE_SUPPRESS_DEVELOPER_WARNINGS: !dev.warns, CMAKE_SUPPRESS_DEVELOPER_ERRORS: !dev.fails }),
    ...(deprecated && { CMAKE_WARN_DEPRECATED: deprecated.warns, CMAKE_ERROR_DEPRECATED: deprecated.fails }),
  });
}
