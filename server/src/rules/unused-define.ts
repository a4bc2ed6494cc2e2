import type { Write } from '../analysis/events.ts';
import { hidesCode, hidesListFile } from '../analysis/unseen.ts';
import type { Snapshot } from '../project/workspace/snapshot.ts';
import { isCMakeVariable } from '../reference/variables.ts';
import { isReadByCMake } from './common/assignment.ts';
import { acrossProject, writesByName } from './common/indexes.ts';
import { placeOf, siteOfWrite } from './common/sites.ts';
import { suggestVariable } from './common/variable-names.ts';
import type { Rule } from './rule.ts';

export const unusedDefine: Rule = {
  code: 'unused-define',
  severity: 'warning',
  summary: 'A variable from -D or a preset that nothing reads.',
  check: acrossProject(function* (snapshot) {
    const { analysis, configuration } = snapshot;
    const commands = configuration.mode === 'project' ? snapshot.file(configuration.entry)?.commands : undefined;
    const top = commands?.find(({ name }) => name === 'project') ?? commands?.at(0);
    if (!top) return;
    for (const [name, { origin }] of configuration.cache) {
      if (origin === 'cache-file' || isCMakeVariable(name) || isUsed(name, snapshot)) continue;
      const hidden = analysis.all('problem').filter((problem) => hidesCode(problem) && !problem.step.inactive);
      if (hidden.some(hidesListFile)) continue;
      const close = suggestVariable(name, isDeclaration, snapshot);
      // CMake and packages read more than is documented, so only a near miss tells.
      if (!close && (hidden.length > 0 || isReadByCMake(name))) continue;
      const site = close?.write && siteOfWrite(close.write, snapshot);
      const source = origin === 'preset' ? 'the preset sets' : 'is given with -D';
      yield {
        place: site?.argument ? placeOf(site.command, site.argument) : placeOf(top),
        subject: name,
        message: `Nothing reads ${name}, which ${source}.${close ? ` Did you mean ${close.name}?` : ''}`,
      };
    }
  }),
};

function isDeclaration({ namespace, step }: Write): boolean {
  return namespace === 'cache' && step !== undefined;
}

/** A mention in a file's text counts as a use, since the inactive branches of CMake's modules are not analysed. */
function isUsed(name: string, snapshot: Snapshot): boolean {
  const { analysis } = snapshot;
  const writes = writesByName(snapshot).get(name) ?? [];
  if (writes.some(({ step }) => step)) return true;
  if (analysis.all('read').some((read) => read.name === name || (read.name === '' && !read.step.inactive))) return true;
  const owner = /^(\w+)_(?:ROOT|DIR)$/i.exec(name)?.[1];
  const word = new RegExp(`(?<!\\w)(?:${name.replace(/\W/g, '\\$&')}${owner ? `|${owner}` : ''})(?!\\w)`, owner && 'i');
  return [...analysis.files().keys()].some((path) => {
    const file = snapshot.file(path);
    return (
      file && word.test(file.source.text) && file.commands.some(({ args }) => args.some(({ text }) => word.test(text)))
    );
  });
}
