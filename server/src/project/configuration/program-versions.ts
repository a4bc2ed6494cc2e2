import type { Disk, Question } from '../files/disk.ts';

/** The version numbers that a program holds as C strings, of those that begin like `series` (`4.3`, or `4.3.1`). */
export function versionsIn(disk: Disk, program: string, series: string): readonly string[] {
  const prefix = `${series.split('.', 2).join('.')}.`;
  const question = questions.get(prefix) ?? searchFor(prefix);
  questions.set(prefix, question);
  const versions = disk.ask(program, question);
  return Array.isArray(versions) ? versions : [];
}

const questions = new Map<string, Question<string[]>>();

/** A static build of CMake with debugging information is about this large. */
const MAX_PROGRAM_BYTES = 256 * 2 ** 20;
const CHUNK_BYTES = 2 ** 18;
const LONGEST_VERSION = 48;
/** The linker may have made the version the tail of another string. */
const VERSION = /^[^\d.](\d+\.\d+\.\d+(?:-[a-z][\w-]*)?)\0/i;

function searchFor(prefix: string): Question<string[]> {
  return (fileSystem, path, { size }) => {
    const versions: string[] = [];
    const buffer = Buffer.allocUnsafe(CHUNK_BYTES + LONGEST_VERSION);
    for (let offset = 0; offset < Math.min(size, MAX_PROGRAM_BYTES); offset += CHUNK_BYTES) {
      const chunk = fileSystem.read(path, offset, buffer);
      for (let at = chunk.indexOf(prefix, 1); at > 0; at = chunk.indexOf(prefix, at + 1)) {
        const version = VERSION.exec(chunk.toString('latin1', at - 1, at + LONGEST_VERSION))?.[1];
        if (version) versions.push(version);
      }
    }
    return versions;
  };
}
