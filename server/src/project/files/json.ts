import { getNodeValue, parseTree, printParseErrorCode, stripComments, type ParseError } from 'jsonc-parser';
import { SourceText } from '../../syntax/source.ts';

export type JsonObject = Readonly<Record<string, unknown>>;

export function isObject(raw: unknown): raw is JsonObject {
  return typeof raw === 'object' && raw !== null && !Array.isArray(raw);
}

/**
 * Parses JSON with comments and trailing commas. It reports the first error, and returns whatever can still be read.
 */
export function readJsonObject(text: string, report: (message: string) => void): JsonObject | undefined {
  const errors: ParseError[] = [];
  let value: unknown;
  try {
    const tree = parseTree(text, errors, { allowTrailingComma: true, allowEmptyContent: true });
    value = tree ? getNodeValue(tree) : {};
  } catch (error) {
    if (!(error instanceof RangeError)) throw error;
    report('The JSON is nested too deeply.');
    return undefined;
  }
  const placeOf = (offset: number): string => {
    const { line, character } = new SourceText('', text).positionAt(offset);
    return `line ${line + 1}, column ${character + 1}`;
  };
  const stray = STRAY_BYTE.test(text) ? stripComments(text, ' ').search(STRAY_BYTE) : -1;
  if (errors.length > 0) {
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    report(`Invalid JSON at ${placeOf(errors[0].offset)}: ${cause.toLowerCase()}.`);
  } else if (!isObject(value)) report('The file must hold a JSON object.');
  else if (stray >= 0) report(`The text at ${placeOf(stray)} is not UTF-8. Save the file as UTF-8.`);
  return isObject(value) ? value : undefined;
}

/** Matches what `decode` makes of a byte that is not valid UTF-8. */
const STRAY_BYTE = /[\udc80-\udcff]/u;
