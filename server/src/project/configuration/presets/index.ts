import type { CacheEntry, CacheType } from '../../../analysis/configuration.ts';
import type { Context } from '../../files/context.ts';
import { normalise } from '../../files/host-paths.ts';
import { evaluate } from './conditions.ts';
import { type Declaration, readDeclarations } from './files.ts';
import { type Inherited, inheritance } from './inheritance.ts';
import { type Expansion, type MacroScope, PresetFault, VendorMacro, expand } from './macros.ts';

export { PRESET_FILES } from './files.ts';

export interface Presets {
  /** The configure presets that `cmake --list-presets` shows. */
  readonly usable: readonly Preset[];
  /** For each preset that is not usable, the reason, which completes "the preset ...". */
  readonly unusable: ReadonlyMap<string, string>;
}

/** In a preset's tables, null is a value that depends on an environment variable that we do not have. */
export interface Preset extends Pick<Inherited, 'warnings' | 'errors'> {
  readonly name: string;
  readonly displayName: string | undefined;
  readonly description: string | undefined;
  readonly generator: string | undefined;
  readonly binaryDirectory: string | undefined;
  readonly cacheVariables: ReadonlyMap<string, PresetEntry>;
  readonly environment: ReadonlyMap<string, string | null>;
}

type PresetEntry = Pick<CacheEntry, 'type' | 'value' | 'missingVariable'>;

/** CMake gives up on all presets if one is malformed. We report that one and keep the others. */
export function readPresets(context: Context, scope: MacroScope): Presets {
  const declarations = readDeclarations(context, scope);
  const inherit = inheritance(declarations, ({ file, name }, message) =>
    context.report({ file, message: `In the preset "${name}", ${message}.` }),
  );
  const usable: Preset[] = [];
  const unusable = new Map<string, string>();
  for (const declaration of declarations.values()) {
    const { name, file, fields } = declaration;
    try {
      const preset = fields.hidden === true ? 'is hidden' : resolve(declaration, inherit(declaration), scope);
      if (typeof preset === 'string') unusable.set(name, preset);
      else usable.push(preset);
    } catch (error) {
      if (!(error instanceof PresetFault)) throw error;
      unusable.set(name, `cannot be used: ${error.message}`);
      if (error instanceof VendorMacro) continue;
      context.report({ file, message: `The preset "${name}" is left out: ${error.message}.` });
    }
  }
  return { usable, unusable };
}

function resolve({ name, file, fields }: Declaration, inherited: Inherited, outer: MacroScope): Preset | string {
  const expanded = new Map<string, Expansion>();
  const expanding = new Set<string>();
  const environment = (key: string): Expansion | undefined => {
    const template = inherited.environment.get(key);
    if (typeof template !== 'string' || expanded.has(key)) return expanded.get(key);
    if (expanding.has(key)) throw new PresetFault(`$env{${key}} refers to itself`);
    if (expanding.size > MAX_ENVIRONMENT_DEPTH) throw new PresetFault('its $env{} macros are nested too deeply');
    expanding.add(key);
    expanded.set(key, expand(template, scope));
    expanding.delete(key);
    return expanded.get(key);
  };
  // Macros are expanded for the preset that is used, not for the one that they are inherited from.
  const scope: MacroScope = { ...outer, file, preset: { name, generator: inherited.generator, environment } };
  for (const key of inherited.environment.keys()) environment(key);
  if (evaluate(inherited.condition ?? true, scope) === false)
    return `is disabled by its condition on ${scope.platform}`;
  const { binaryDir, warnings, errors } = inherited;
  return {
    name,
    displayName: typeof fields.displayName === 'string' ? fields.displayName : undefined,
    description: typeof fields.description === 'string' ? fields.description : undefined,
    generator: inherited.generator || undefined,
    binaryDirectory: binaryDir ? normalise(expand(binaryDir, scope).text, scope.sourceDirectory) : undefined,
    warnings,
    errors,
    cacheVariables: cacheVariablesOf(inherited, scope),
    environment: new Map([...expanded].map(([key, expansion]) => [key, valueOf(expansion)])),
  };
}

const MAX_ENVIRONMENT_DEPTH = 200;

function cacheVariablesOf(inherited: Inherited, scope: MacroScope): Preset['cacheVariables'] {
  const variables = new Map<string, PresetEntry>();
  const entry = (type: CacheType, template: string): PresetEntry => {
    const expansion = expand(template, scope);
    return { type, value: valueOf(expansion), missingVariable: expansion.missing };
  };
  for (const [name, variable] of inherited.cacheVariables) {
    if (variable) variables.set(name, entry(variable.type, variable.value));
  }
  const { installDir, toolchainFile, architecture, toolset } = inherited;
  if (installDir) {
    const path = valueOf(expand(installDir, scope));
    variables.set('CMAKE_INSTALL_PREFIX', { type: 'PATH', value: path && normalise(path, scope.sourceDirectory) });
  }
  if (toolchainFile) variables.set('CMAKE_TOOLCHAIN_FILE', entry('FILEPATH', toolchainFile));
  const options = { CMAKE_GENERATOR_PLATFORM: architecture, CMAKE_GENERATOR_TOOLSET: toolset };
  for (const [name, { value, strategy }] of Object.entries(options)) {
    if (value && strategy !== 'external') variables.set(name, { type: 'INTERNAL', value });
  }
  return variables;
}

function valueOf({ text, missing }: Expansion): string | null {
  return missing === undefined ? text : null;
}
