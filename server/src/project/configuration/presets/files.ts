import { childOf, directoryOf } from '../../../text/paths.ts';
import type { Context } from '../../files/context.ts';
import { normalise } from '../../files/host-paths.ts';
import { type JsonObject, isObject, readJsonObject } from '../../files/json.ts';
import { type MacroScope, PresetFault, expand, withFileDirectory } from './macros.ts';

export const PRESET_FILES = ['CMakePresets.json', 'CMakeUserPresets.json'];

/** A configure preset as it is written. */
export interface Declaration {
  readonly name: string;
  readonly file: string;
  readonly fields: JsonObject;
}

/** The configure presets of both files and of all that they include, in the order of the files. */
export function readDeclarations(context: Context, scope: MacroScope): Map<string, Declaration> {
  const declarations = new Map<string, Declaration>();
  const seen = new Set<string>();
  const read = (file: string, includers: readonly string[]): void => {
    const identity = context.view.realPath(file) ?? file;
    const report = (message: string): void => context.report({ file, message });
    if (includers.includes(identity)) return report('The file includes itself.');
    if (seen.has(identity)) return;
    seen.add(identity);
    const content = contentOf(context, file, report);
    const version = typeof content?.version === 'number' ? content.version : 0;
    const presets = listAt(content, 'configurePresets', report);
    // Since version 12, ${fileDir} is the folder of the file that it stands in, also for a preset that inherits it.
    for (const fields of version >= 12 ? withFileDirectory(presets, file) : presets) {
      if (!isObject(fields) || typeof fields.name !== 'string' || fields.name === '') {
        report('A configure preset has no "name".');
      } else if (declarations.has(fields.name)) report(`There are two presets named "${fields.name}".`);
      else declarations.set(fields.name, { name: fields.name, file, fields });
    }
    for (const include of listAt(content, 'include', report)) {
      try {
        if (typeof include !== 'string') throw new PresetFault('it is not a string');
        if (includers.length >= MAX_INCLUDE_DEPTH) throw new PresetFault('the includes are nested too deeply');
        const written = version >= 7 ? expand(include, { ...scope, file }).text : include;
        const path = normalise(written, directoryOf(file));
        if (context.view.kind(path) === undefined) throw new PresetFault(`there is no file "${path}"`);
        read(path, [...includers, identity]);
      } catch (error) {
        if (!(error instanceof PresetFault)) throw error;
        report(`An "include" is left out: ${error.message}.`);
      }
    }
  };
  for (const name of PRESET_FILES) {
    const file = childOf(scope.sourceDirectory, name);
    if (context.view.isFile(file)) read(file, []);
  }
  return declarations;
}

/** Real projects nest their included preset files two or three deep. */
const MAX_INCLUDE_DEPTH = 100;

function contentOf({ view }: Context, file: string, report: (message: string) => void): JsonObject | undefined {
  const text = view.savedText(file);
  if (typeof text !== 'string') {
    report(`The file ${text?.reason ?? 'cannot be read'}.`);
    return undefined;
  }
  if (text.trim() === '') {
    report('The file is empty, which CMake refuses. Write {"version": 3}, or delete it.');
    return undefined;
  }
  let sound = true;
  const content = readJsonObject(text, (message) => {
    sound = false;
    report(message);
  });
  if (sound && !Number.isInteger(content?.version)) report('CMake needs a whole number as the file\'s "version".');
  return content;
}

function listAt(content: JsonObject | undefined, key: string, report: (message: string) => void): readonly unknown[] {
  const list = content?.[key] ?? [];
  if (Array.isArray(list)) return list;
  report(`"${key}" must be a list.`);
  return [];
}
