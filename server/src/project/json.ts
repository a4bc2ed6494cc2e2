import { getNodeValue, parseTree, printParseErrorCode, type ParseError } from 'jsonc-parser';
import { SourceText } from '../syntax/source.ts';
import { isObject } from './settings.ts';

export type JsonObject = Readonly<Record<string, unknown>>;

/** Reports the first fault, and gives what can be made out all the same. Comments and trailing commas pass. */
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
  if (errors.length > 0) {
    const { line, character } = new SourceText('', text).positionAt(errors[0].offset);
    const cause = printParseErrorCode(errors[0].error).replace(/\B[A-Z]/g, ' $&');
    report(`Invalid JSON at line ${line + 1}, column ${character + 1}: ${cause.toLowerCase()}.`);
  } else if (!isObject(value)) report('The file must hold a JSON object.');
  return isObject(value) ? value : undefined;
}
