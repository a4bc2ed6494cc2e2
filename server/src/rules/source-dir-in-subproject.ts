import { callStack } from '../analysis/analysis.ts';
import type { Read } from '../analysis/events.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { hasCondition } from '../queries/accesses.ts';
import { referenceNameSpan, referencesIn } from '../syntax/locate.ts';
import type { Reference } from '../syntax/tree.ts';
import { collapse, directoryOf } from '../text/paths.ts';
import { replace } from './common/edits.ts';
import { placeOfRead } from './common/sites.ts';
import type { Rule } from './rule.ts';

export const sourceDirInSubproject: Rule = {
  code: 'source-dir-in-subproject',
  severity: 'warning',
  summary: 'CMAKE_SOURCE_DIR in a subproject, for a path that exists only below the subproject.',
  *check({ source }, snapshot) {
    if (!source.text.includes('{CMAKE_SOURCE_DIR}') || snapshot.configuration.mode !== 'project') return;
    const { host, configuration } = snapshot;
    for (const read of snapshot.analysis.inFile(source.path)) {
      if (read.kind !== 'read' || read.name !== 'CMAKE_SOURCE_DIR' || typeof read.place !== 'object') continue;
      const { step, place, value } = read;
      if (step.inactive || hasCondition(step.command) || value !== configuration.sourceDirectory) continue;
      const root = subprojectOf(read, snapshot);
      const path = root && pathAfter(read, place, value);
      if (!path || host.kind(collapse(path, value)) !== undefined) continue;
      if ([undefined, 'hidden'].includes(host.kind(collapse(path, root)))) continue;
      const name = { source, ...referenceNameSpan(step.command, place) };
      yield {
        place: placeOfRead(read),
        message: `CMAKE_SOURCE_DIR is the folder of the top project, which has no ${path}. That is below this subproject.`,
        fixes: [{ title: 'Change to PROJECT_SOURCE_DIR', edits: [replace(name, 'PROJECT_SOURCE_DIR')] }],
      };
    }
  },
};

/** The nearest directory below the top one whose CMakeLists.txt has a project(). */
function subprojectOf({ step }: Read, snapshot: Snapshot): string | undefined {
  const directory = callStack(step.frame).find(
    ({ kind, name, parent }) =>
      kind === 'directory' && parent && snapshot.file(name)?.commands.some((command) => command.name === 'project'),
  );
  return directory && directoryOf(directory.name);
}

/** The relative path that follows the reference, without a last part that has wildcards. */
function pathAfter({ step: { command, values } }: Read, reference: Reference, top: string): string | undefined {
  const index = command.args.findIndex(({ template }) => referencesIn(template).includes(reference));
  const text = values[index];
  if (typeof text !== 'string' || command.source.text[command.start + reference.offset + reference.length] !== '/') {
    return undefined;
  }
  const rest = text.slice(text.indexOf(`${top}/`) + top.length + 1);
  return rest.replace(/[;>"][^]*/, '').replace(/[^/]*[*?][^]*/, '') || undefined;
}
