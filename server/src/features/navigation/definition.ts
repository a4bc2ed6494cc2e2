import { preferActive } from '../../analysis/analysis.ts';
import type { Write } from '../../analysis/events.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { type Mention, variableAt } from '../../queries/accesses.ts';
import {
  type Location,
  cacheFileLocation,
  distinctLocations,
  isInFile,
  reachingWrites,
  writeLocations,
} from '../../queries/locations.ts';
import { locate } from '../../syntax/locate.ts';
import { SourceText } from '../../syntax/source.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { Lineage, ancestry } from '../values/origins.ts';
import { callableAt, headerLocation } from './callables.ts';
import { filesAt } from './links.ts';
import { declarationLocations, targetAt } from './targets.ts';

/** For a variable, exactly the writes whose value can reach the place. */
export function definitionAt(snapshot: Snapshot, file: ListFile, offset: number): Location[] {
  const mention = variableAt(snapshot, file, offset);
  if (!mention) return otherDefinition(snapshot, file, offset);
  const writes = lastWrites(mention);
  const inCode = writeLocations(snapshot, writes);
  return inCode.length > 0 ? inCode : distinctLocations(writes.map((write) => cacheFileLocation(snapshot, write)));
}

/** For a variable, the writes that began the chain. */
export function declarationAt(snapshot: Snapshot, file: ListFile, offset: number): Location[] {
  const mention = variableAt(snapshot, file, offset);
  if (!mention) return otherDefinition(snapshot, file, offset);
  const lineage = new Lineage(snapshot);
  const earlier = (write: Write): Write[] =>
    lineage.predecessorsOf(write).filter(({ step, cause }) => cause === 'parameter' || (step && cause !== 'possible'));
  const last = [...lastWrites(mention), ...preferActive(mention.writes)];
  return writeLocations(
    snapshot,
    ancestry(last, earlier).filter((write) => earlier(write).length === 0),
  );
}

/** A name that is only written, or read while nothing has set it, is its own definition. */
function lastWrites({ reads, writes }: Mention): readonly Write[] {
  const reaching = reachingWrites(preferActive(reads));
  return reaching.length > 0 ? reaching : preferActive(writes);
}

function otherDefinition(snapshot: Snapshot, file: ListFile, offset: number): Location[] {
  const callable = callableAt(snapshot, file, offset);
  if (callable) {
    return distinctLocations(callable.blocks.filter(({ command }) => isInFile(snapshot, command)).map(headerLocation));
  }
  const target = targetAt(snapshot, file, offset);
  if (target) return declarationLocations(snapshot, target.declarations);
  const located = locate(file, offset);
  const paths = located?.argument ? filesAt(snapshot, located.command, located.argumentIndex) : [];
  return paths.map((path) => ({ source: new SourceText(path, ''), start: 0, end: 0 }));
}
