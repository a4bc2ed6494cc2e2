import { normalise } from '../../server/src/project/files/host-paths.ts';
import { nodeSystem } from '../../server/src/node/system.ts';
import { Workspace } from '../../server/src/project/workspace/workspace.ts';
import { CMAKE } from './cmake.mjs';
import { MemoryDisk } from './memory-disk.mjs';
import { parser } from './parser.mjs';

const CURSOR = '$0';
const PREFIX = normalise('../..', CMAKE);

/**
 * Opens a project in memory. `files` is the text of CMakeLists.txt, or an object from a name to a text. One text may
 * hold the cursor mark `$0`: that file, or else the first, is open in the editor and is what `path` names.
 *
 * Options: `settings`; `cmake: false` for a machine without CMake; `trusted`; `platform`, `environment` and `root` for
 * another machine; `folders`.
 */
export function open(files, options = {}) {
  const { root = '/project', settings, cmake = true, trusted, platform, environment = {} } = options;
  const pathOf = (name) => normalise(name, root);
  const texts = Object.entries(typeof files === 'string' ? { 'CMakeLists.txt': files } : files);
  const hasCursor = (content) => typeof content === 'string' && content.includes(CURSOR);
  const unmarked = (content) => (hasCursor(content) ? content.replace(CURSOR, '') : content);
  const [name, marked] = texts.find(([, content]) => hasCursor(content)) ?? texts[0];
  const contents = texts.map(([other, content]) => [pathOf(other), unmarked(content)]);
  const disk = new MemoryDisk(Object.fromEntries(contents), cmake ? [PREFIX] : []);
  const variables = { PATH: cmake ? `${PREFIX}/bin` : '', ...environment };
  const system = { ...nodeSystem(), fileSystem: disk, environment: variables };
  const notices = [];
  const workspace = new Workspace({
    parser,
    folders: options.folders ?? [root],
    settings,
    trusted,
    notify: (notice) => notices.push(notice),
    system: { ...system, platform: platform ?? system.platform },
  });
  const [path, text] = [pathOf(name), unmarked(marked)];
  if (typeof text === 'string') workspace.open(path, text);
  return {
    workspace,
    root,
    path,
    text,
    offset: hasCursor(marked) ? marked.indexOf(CURSOR) : undefined,
    pathOf,
    notices,
    disk,
    get file() {
      return workspace.file(path);
    },
    get snapshot() {
      return workspace.snapshot(path);
    },
  };
}
