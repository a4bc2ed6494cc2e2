import type { CommandTable } from '../machine/call.ts';
import { CONFIGURE_FILE } from './file/configure.ts';
import { FILE } from './file/file.ts';
import { MAKE_DIRECTORY, WRITE_FILE } from './file/writing.ts';
import { remove } from './list/changing.ts';
import { LIST } from './list/list.ts';
import { MATH } from './math.ts';
import { CMAKE_PATH } from './path/cmake-path.ts';
import { GET_FILENAME_COMPONENT } from './path/filename-component.ts';
import { SEPARATE_ARGUMENTS } from './separate-arguments.ts';
import { STRING } from './string/string.ts';

/** The commands that compute with lists, texts, numbers, paths and files. */
export const DATA_COMMANDS: CommandTable = {
  list: LIST,
  string: STRING,
  math: MATH,
  cmake_path: CMAKE_PATH,
  get_filename_component: GET_FILENAME_COMPONENT,
  separate_arguments: SEPARATE_ARGUMENTS,
  file: FILE,
  configure_file: CONFIGURE_FILE,
  write_file: WRITE_FILE,
  make_directory: MAKE_DIRECTORY,
  remove: { outputs: [0], run: remove },
};
