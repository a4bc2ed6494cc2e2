/** The commands that make lists of source files. */
import { collapse } from '../../../text/paths.ts';
import { joinWords, plainWord } from '../../../values/lists.ts';
import { asText, choice, concat, isFilled } from '../../../values/value.ts';
import type { Call, CommandTable } from '../../machine/call.ts';
import { Keywords } from '../../machine/arguments/keywords.ts';
import { projectOnly } from '../project-only.ts';

export const SOURCE_LIST_COMMANDS: CommandTable = projectOnly({
  aux_source_directory: { arity: [2, 2], outputs: [1], run: listSources },
  create_test_sourcelist: { arity: [3], outputs: [0], run: listTestSources },
  fltk_wrap_ui: { arity: [2], run: (call) => call.set(`${call.word(0)}_FLTK_UI_SRCS`, call.unknown()) },
  qt_wrap_cpp: { arity: [3], outputs: [1] },
  qt_wrap_ui: { arity: [4], outputs: [1, 2] },
});

const SOURCE_FILE = /.\.(?:[cCmM]|c\+\+m?|ccm?|cppm?|cxxm?|cu|mpp|mm|ixx)$/;

function listSources(call: Call): void {
  const directory = call.word(0);
  const entries = call.files.entries(collapse(directory, call.directory.source)) ?? [];
  const files = entries.filter((entry) => SOURCE_FILE.test(entry)).map((entry) => `${directory}/${entry}`);
  const old = asText(call.getForUpdate(1));
  call.set(1, concat([old, choice(isFilled(old), ';', ''), files.join(';')]));
}

function listTestSources(call: Call): void {
  const [driver, ...tests] = new Keywords(call, 1, { EXTRA_INCLUDE: 'one', FUNCTION: 'one' }).loose;
  const path = `${call.directory.binary}/${call.word(driver)}`;
  call.files.write(collapse(path, '/'), call.unknown());
  const first = plainWord(call.atLeast('3.29') ? path : call.word(driver));
  call.set(0, joinWords([first, ...tests.flatMap((index) => call.rest(index, index + 1))]));
}
