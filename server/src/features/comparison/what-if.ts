/** The cache entry that a command declares, and the other values that it could have. */
import { preferActive } from '../../analysis/analysis.ts';
import type { Snapshot } from '../../project/workspace/snapshot.ts';
import { variableAt } from '../../queries/accesses.ts';
import { commandAt } from '../../syntax/locate.ts';
import type { ListFile } from '../../syntax/tree.ts';
import { splitWords } from '../../values/split.ts';
import { isOff } from '../../values/truth.ts';

export interface Alternatives {
  readonly name: string;
  /** Empty if any text will do. */
  readonly values: readonly string[];
}

/** For the cache entry that is named at the cursor, or else the one that the command there declares. */
export function alternativesAt(snapshot: Snapshot, file: ListFile, offset: number): Alternatives | undefined {
  const { analysis } = snapshot;
  const command = commandAt(file, offset);
  const writes = preferActive(command ? analysis.at(command).filter((event) => event.kind === 'write') : []);
  const words = [
    variableAt(snapshot, file, offset)?.name,
    ...writes.map((write) => write.name),
    command?.args[0]?.text,
  ];
  const name = words.find((word) => word !== undefined && analysis.cache().has(word));
  if (name === undefined) return undefined;
  const { value } = analysis.cache().get(name)!;
  const [type, strings] = ['TYPE', 'STRINGS'].map((property) =>
    analysis.build().storedProperty({ scope: 'CACHE', name }, property),
  );
  if (typeof strings === 'string') return { name, values: splitWords(strings).filter((other) => other !== value) };
  if (type !== 'BOOL') return { name, values: [] };
  return { name, values: typeof value !== 'string' ? ['ON', 'OFF'] : [isOff(value) ? 'ON' : 'OFF'] };
}
