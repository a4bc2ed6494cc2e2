import type { CacheType } from '../../../analysis/configuration.ts';
import { type JsonObject, isObject } from '../../files/json.ts';
import { cacheTypeOf } from '../cache-file.ts';
import type { Declaration } from './files.ts';
import { PresetFault } from './macros.ts';

/** A preset with what it inherits, before macros are expanded. Null takes back an inherited entry. */
export interface Inherited extends Readonly<Record<(typeof TEXT_FIELDS)[number], string>> {
  readonly cacheVariables: ReadonlyMap<string, { readonly type: CacheType; readonly value: string } | null>;
  readonly environment: ReadonlyMap<string, string | null>;
  readonly architecture: GeneratorOption;
  readonly toolset: GeneratorOption;
  readonly warnings: JsonObject;
  readonly errors: JsonObject;
  readonly condition: unknown;
}

/** An `architecture` or a `toolset`, whose parts are inherited separately. An `external` one is for the IDE, and CMake ignores it. */
export interface GeneratorOption {
  readonly value?: string;
  readonly strategy?: string;
}

/** Gives a function from a preset to its fields. An entry of the wrong type is reported and left out. */
export function inheritance(
  declarations: ReadonlyMap<string, Declaration>,
  report: (declaration: Declaration, message: string) => void,
): (declaration: Declaration) => Inherited {
  const done = new Map<Declaration, Inherited>();
  const resolve = (declaration: Declaration, heirs: readonly Declaration[]): Inherited => {
    const known = done.get(declaration);
    if (known) return known;
    if (heirs.includes(declaration)) throw new PresetFault(`"${declaration.name}" inherits from itself`);
    if (heirs.length > MAX_DEPTH) throw new PresetFault('its inheritance is too deep');
    let preset = ownFields(declaration.fields, (message) => report(declaration, message));
    for (const name of [declaration.fields.inherits ?? []].flat()) {
      const parent = typeof name === 'string' ? declarations.get(name) : undefined;
      if (!parent) throw new PresetFault(`there is no preset ${JSON.stringify(name)} to inherit from`);
      preset = over(preset, resolve(parent, [...heirs, declaration]));
    }
    // A null condition shields the preset from its parents' conditions, but is not handed down itself.
    done.set(declaration, (preset = { ...preset, condition: preset.condition ?? undefined }));
    return preset;
  };
  return (declaration) => resolve(declaration, []);
}

const TEXT_FIELDS = ['generator', 'binaryDir', 'installDir', 'toolchainFile'] as const;

/** Real presets inherit five or six deep. */
const MAX_DEPTH = 200;

function ownFields(fields: JsonObject, report: (message: string) => void): Inherited {
  const table = <Item>(
    key: string,
    expected: string,
    convert: (raw: unknown) => Item | undefined,
  ): Map<string, Item | null> => {
    const items = new Map<string, Item | null>();
    const raw = fields[key] ?? {};
    if (!isObject(raw)) report(`"${key}" must be an object`);
    for (const [name, given] of isObject(raw) ? Object.entries(raw) : []) {
      const item = given === null ? null : convert(given);
      if (item === undefined) report(`${JSON.stringify(name)} in "${key}" must be ${expected}`);
      else if (name === '') report(`a name in "${key}" is empty`);
      else items.set(name, item);
    }
    return items;
  };
  return {
    ...texts((key) => {
      const text = fields[key] ?? '';
      if (typeof text !== 'string') report(`"${key}" must be a string`);
      return typeof text === 'string' ? text : '';
    }),
    cacheVariables: table('cacheVariables', 'a string, true, false, null or an object with a "value"', cacheVariable),
    environment: table('environment', 'a string or null', (raw) => (typeof raw === 'string' ? raw : undefined)),
    architecture: generatorOption(fields.architecture),
    toolset: generatorOption(fields.toolset),
    warnings: isObject(fields.warnings) ? fields.warnings : {},
    errors: isObject(fields.errors) ? fields.errors : {},
    condition: fields.condition,
  };
}

function cacheVariable(raw: unknown): { type: CacheType; value: string } | undefined {
  const { type, value } = isObject(raw) ? raw : { type: typeof raw === 'boolean' ? 'BOOL' : '', value: raw };
  const text = typeof value === 'boolean' ? String(value).toUpperCase() : value;
  if (typeof text !== 'string') return undefined;
  return { type: cacheTypeOf(typeof type === 'string' && type !== '' ? type : undefined), value: text };
}

function generatorOption(raw: unknown): GeneratorOption {
  const parts = Object.entries(isObject(raw) ? raw : { value: raw });
  return Object.fromEntries(parts.filter(([, part]) => typeof part === 'string' && part !== ''));
}

function over(child: Inherited, parent: Inherited): Inherited {
  return {
    ...texts((key) => child[key] || parent[key]),
    cacheVariables: new Map([...parent.cacheVariables, ...child.cacheVariables]),
    environment: new Map([...parent.environment, ...child.environment]),
    architecture: { ...parent.architecture, ...child.architecture },
    toolset: { ...parent.toolset, ...child.toolset },
    warnings: { ...parent.warnings, ...child.warnings },
    errors: { ...parent.errors, ...child.errors },
    condition: child.condition === undefined ? parent.condition : child.condition,
  };
}

function texts(textOf: (key: (typeof TEXT_FIELDS)[number]) => string): Record<(typeof TEXT_FIELDS)[number], string> {
  return Object.fromEntries(TEXT_FIELDS.map((key) => [key, textOf(key)])) as ReturnType<typeof texts>;
}
