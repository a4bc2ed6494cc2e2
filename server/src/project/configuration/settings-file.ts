import { closest, distance } from 'fastest-levenshtein';
import type { Context } from '../files/context.ts';
import { readJsonObject } from '../files/json.ts';
import { DEFAULT_SETTINGS, readSettings, SETTING_NAMES, SETTINGS, type Settings } from './settings.ts';

export const SETTINGS_FILE = '.cmake-lens.json';

/** The newest format of the file that we understand. */
const SETTINGS_FILE_VERSION = 1;

/** The settings that a team shares. What is wrong in the file is reported and left out. */
export function readSettingsFile(context: Context, file: string | undefined): Settings {
  if (file === undefined) return DEFAULT_SETTINGS;
  const report = (message: string): void => context.report({ file, message });
  const text = textOf(context, file, report);
  const content = text === undefined ? undefined : readJsonObject(text, report);
  if (!content || !isSupported(content.version, report)) return DEFAULT_SETTINGS;
  const usable = Object.entries(content).filter(([key]) => {
    const objection = objectionTo(key, context);
    if (objection) report(objection);
    return !objection;
  });
  return readSettings(Object.fromEntries(usable), report);
}

function textOf({ view }: Context, file: string, report: (message: string) => void): string | undefined {
  const text = view.savedText(file);
  if (typeof text !== 'object') return text;
  // Windows PowerShell writes UTF-16. CMake does not read this file, so we may accept what CMake would refuse.
  const bytes = view.bytes(file);
  if (typeof bytes === 'string' && /^\xff\xfe[^\0]/.test(bytes))
    return Buffer.from(bytes.slice(2), 'latin1').toString('utf16le');
  report(`The file ${text.reason}.`);
  return undefined;
}

function isSupported(version: unknown, report: (message: string) => void): boolean {
  if (version === undefined || version === SETTINGS_FILE_VERSION) return true;
  if (typeof version === 'number' && version > SETTINGS_FILE_VERSION) {
    report(
      `The file has format version ${version}, and this CMake Lens reads only version ${SETTINGS_FILE_VERSION}. ` +
        'It is ignored until you update CMake Lens.',
    );
    return false;
  }
  report(`"version" must be the number ${SETTINGS_FILE_VERSION}.`);
  return true;
}

function objectionTo(key: string, { access }: Context): string | undefined {
  if (key === 'version' || key === '$schema' || key === '$comment') return undefined;
  const name = SETTING_NAMES.find((known) => known === key);
  if (!name) {
    const bare = key.replace(/^cmakeLens\./, '');
    const likely = closest(bare, SETTING_NAMES);
    const hint = distance(bare, likely) <= 3 ? ` Did you mean "${likely}"?` : '';
    return `There is no setting ${JSON.stringify(key)}.${hint}`;
  }
  if (!SETTINGS[name].shared) return `"${name}" is a personal setting: set it in your editor.`;
  if (SETTINGS[name].program && !access.trusted) return `"${name}" is ignored, because the workspace is not trusted.`;
  return undefined;
}
