import { childOf, fileNameOf } from '../../../text/paths.ts';
import type { Call, Handler } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { oneOf, rejectArgument, valueIndex, valueOf } from '../checks.ts';
import { type Style, configureLines, readsUnseen } from '../configuring.ts';
import { absolute, currentDirectory, disturb, disturbAfter } from '../path/locations.ts';
import { byteOrderMark, decoded, missing, readBytes, writeText } from './content.ts';

export const CONFIGURE_FILE: Handler = {
  arity: [2],
  run: configureFile,
  approximate(call) {
    if (!call.texts.includes('COPYONLY')) readsUnseen(call);
    disturb(call, call.texts[1], call.directory.binary);
  },
};

export const CONFIGURE_CONTENT: Handler = {
  run: configureContent,
  approximate(call) {
    readsUnseen(call);
    disturbAfter(call, 'OUTPUT');
  },
};

const STYLE_OPTIONS = { '@ONLY': 'flag', ESCAPE_QUOTES: 'flag', NEWLINE_STYLE: 'one' } as const;
const PERMISSION_OPTIONS = ['NO_SOURCE_PERMISSIONS', 'USE_SOURCE_PERMISSIONS', 'FILE_PERMISSIONS'];

/** configure_file(). An argument that it does not know is no error, since CMake only warns about it. */
function configureFile(call: Call): void {
  const keywords = new Keywords(call, 2, { ...STYLE_OPTIONS, COPYONLY: 'flag' });
  const options = call.words(2);
  const [first, second] = PERMISSION_OPTIONS.filter((option) => options.includes(option));
  if (second) call.fail(`${first} and ${second} cannot be used together.`);
  const newline = newlineOf(call, keywords);
  if (newline && keywords.has('COPYONLY')) call.fail('COPYONLY and NEWLINE_STYLE cannot be used together.');

  const input = absolute(call, call.word(0), currentDirectory(call, 'source'));
  const kind = call.files.kind(input) ?? missing(call, input, 0);
  const output = (): string => {
    const path = absolute(call, call.word(1), currentDirectory(call, 'binary'));
    return call.files.kind(path) === 'directory' ? childOf(path, fileNameOf(call.word(0))) : path;
  };
  if (keywords.has('COPYONLY') && kind !== 'directory') return call.files.copy(input, output());

  const bytes = readBytes(call, input, 0);
  const encoding = typeof bytes === 'string' ? byteOrderMark(bytes)?.encoding : undefined;
  if (encoding && encoding !== 'UTF-8')
    call.fail(`${input} is encoded as ${encoding}, but a template must be UTF-8.`, 0);
  const ending = newline ?? nativeNewline(call);
  const text = configureLines(call, decoded(bytes), styleOf(keywords), ending, ending);
  // The template's reads are worth keeping even if the place of the result is not known.
  if (typeof call.text(1) === 'string') writeText(call, output(), text);
  else disturb(call, call.text(1), call.directory.binary);
}

function configureContent(call: Call): void {
  const keywords = new Keywords(call, 1, { ...STYLE_OPTIONS, OUTPUT: 'one', CONTENT: 'one' });
  rejectArgument(call, keywords.loose.at(0));
  const output = valueOf(call, keywords, 'OUTPUT') ?? call.fail('file(CONFIGURE) needs an OUTPUT.');
  const content = valueIndex(call, keywords, 'CONTENT') ?? call.fail('file(CONFIGURE) needs a CONTENT.');
  if (/[<>]/.test(output)) call.fail('The OUTPUT of file(CONFIGURE) cannot hold "<" or ">".', keywords.index('OUTPUT'));
  const newline = newlineOf(call, keywords);
  const text = configureLines(
    call,
    call.text(content),
    styleOf(keywords),
    newline ?? nativeNewline(call),
    newline ?? '',
  );
  writeText(call, absolute(call, output, currentDirectory(call, 'binary')), text);
}

type StyleKeywords = Keywords<keyof typeof STYLE_OPTIONS>;

function styleOf(keywords: StyleKeywords): Style {
  return { atOnly: keywords.has('@ONLY'), escapeQuotes: keywords.has('ESCAPE_QUOTES') };
}

function newlineOf(call: Call, keywords: StyleKeywords): string | undefined {
  const index = valueIndex(call, keywords, 'NEWLINE_STYLE');
  if (index === undefined) return undefined;
  const style = oneOf(call, index, ['LF', 'UNIX', 'CRLF', 'WIN32', 'DOS']);
  return style === 'LF' || style === 'UNIX' ? '\n' : '\r\n';
}

function nativeNewline(call: Call): string {
  return call.configuration.platform === 'Windows' ? '\r\n' : '\n';
}
