import type { Subcommands } from '../../machine/call.ts';
import { after } from '../../machine/arguments/keywords.ts';
import { hashSubcommands } from '../string/generating.ts';
import { markOutputs } from '../targets/generated-files.ts';
import { CONFIGURE_CONTENT } from './configure.ts';
import { COPY, COPY_FILE, RENAME } from './copying.ts';
import { glob } from './glob.ts';
import { OUTSIDE } from './outside.ts';
import { realPath, relative, toCMakePath, toNativePath } from './path-conversions.ts';
import { different, knownBytes, read, readLink, timestamp } from './reading.ts';
import { STRINGS } from './strings.ts';
import { CHMOD, MAKE_DIRECTORIES, REMOVE, REMOVE_RECURSE, TOUCH, writing } from './writing.ts';

export const FILE: Subcommands = {
  subcommands: {
    READ: { arity: [3], outputs: [2], run: read },
    STRINGS,
    SIZE: { arity: [3, 3], outputs: [2], shape: 'word', run: (call) => call.set(2, String(knownBytes(call).length)) },
    READ_SYMLINK: { arity: [3], outputs: (words) => [2, ...after('RESULT')(words)], run: readLink },
    TIMESTAMP: { arity: [3, 5], outputs: [2], run: timestamp },
    DIFFERENT: { arity: [5, 5], outputs: [1], shape: 'word', run: different },
    ...hashSubcommands(2, knownBytes),
    GLOB: { arity: [2], outputs: [1], run: glob },
    GLOB_RECURSE: { arity: [2], outputs: [1], run: glob },

    REAL_PATH: { arity: [3], outputs: [2], run: realPath },
    RELATIVE_PATH: { arity: [4, 4], outputs: [1], run: relative },
    TO_CMAKE_PATH: { arity: [3, 3], outputs: [2], run: toCMakePath },
    TO_NATIVE_PATH: { arity: [3, 3], outputs: [2], run: toNativePath },

    WRITE: writing('replace'),
    APPEND: writing('append'),
    CONFIGURE: CONFIGURE_CONTENT,
    TOUCH,
    MAKE_DIRECTORY: MAKE_DIRECTORIES,
    REMOVE,
    REMOVE_RECURSE,
    RENAME,
    COPY_FILE,
    COPY,
    INSTALL: COPY,
    CHMOD,
    CHMOD_RECURSE: CHMOD,
    ...OUTSIDE,

    // It changes only times.
    TOUCH_NOCREATE: { outputs: [] },
    GENERATE: { run: markOutputs },
  },
};
