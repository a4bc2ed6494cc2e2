/** The requests that tell what a change, or another value of a cache entry, does to the build. */
import { ComparisonError, type Question, compare } from '../../features/comparison/comparison.ts';
import { comparisonListing } from '../../features/comparison/listing.ts';
import { alternativesAt } from '../../features/comparison/what-if.ts';
import { openRevision } from '../../node/revision.ts';
import { nodeSystem } from '../../node/system.ts';
import { printable } from '../../values/render.ts';
import { type Area, onDocument, onPosition } from '../handler.ts';
import { type Tree, customRequest } from '../protocol.ts';
import { treeOf } from '../trees.ts';

export const COMPARISONS: Area = {
  capabilities: () => ({}),
  handlers: [
    onPosition(
      customRequest('cmakeLens/alternatives'),
      ({ snapshot, file }, offset) => alternativesAt(snapshot, file, offset) ?? null,
    ),
    onDocument(customRequest('cmakeLens/compare'), ({ snapshot }, { define }, context) => {
      const { mode, entry } = snapshot.configuration;
      if (mode !== 'project') return message('This file is not part of a project.');
      if (!define && !context.trusted)
        return message('A comparison with HEAD runs git, so it needs a trusted workspace.');
      try {
        const question: Question = define
          ? { entry, with: { defines: new Map([[define.name, define.value]]) } }
          : {
              entry,
              with: {},
              base: { name: 'HEAD', mount: openRevision(nodeSystem().fileSystem, snapshot.root, 'HEAD') },
            };
        const { title, entries } = comparisonListing(
          context.supervise((poll) => compare(context.workspace, question, poll)),
          'targets',
        );
        return treeOf(
          {
            title: `${define ? printable(`With ${define.name}=${define.value}`) : 'Compared with HEAD'}: ${title}`,
            entries,
          },
          context,
        );
      } catch (error) {
        if (error instanceof ComparisonError) return message(error.message);
        throw error;
      }
    }),
  ],
};

function message(text: string): Tree {
  return { title: printable(text), entries: [] };
}
