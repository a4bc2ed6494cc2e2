/** The requests behind the view of targets. */
import { librariesFirst, targetLists, targetsListing } from '../../features/targets/listing.ts';
import { buildSystemOf } from '../../queries/build.ts';
import { type Area, onDocument } from '../handler.ts';
import { customRequest } from '../protocol.ts';
import { treeOf } from '../trees.ts';

export const TARGETS: Area = {
  capabilities: () => ({}),
  handlers: [
    onDocument(customRequest('cmakeLens/targets'), ({ snapshot }, { target: name }, context) => {
      if (snapshot.configuration.mode !== 'project')
        return { title: 'This file is not part of a project.', entries: [] };
      const system = buildSystemOf(snapshot);
      const targets = librariesFirst(system);
      if (name === undefined) {
        const { title, entries } = treeOf(targetsListing(snapshot, system, targets), context);
        return { title, entries: entries.map((entry, index) => ({ ...entry, key: targets[index].name })) };
      }
      const named = targets.filter((target) => target.name === name);
      return treeOf(
        { title: name, entries: named.flatMap((target) => targetLists(snapshot, system, target, 'chains')) },
        context,
      );
    }),
  ],
};
