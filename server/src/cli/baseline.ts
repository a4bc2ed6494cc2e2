/** A baseline file lists the findings that a project already has, so that `check` reports only new ones. */
import fs from 'node:fs';
import { posix } from 'node:path';
import { decode } from '../project/files/decoding.ts';
import { normalise } from '../project/files/host-paths.ts';
import { isObject, readJsonObject } from '../project/files/json.ts';
import type { Finding } from '../rules/index.ts';
import { directoryOf } from '../text/paths.ts';
import { Failure, type Terminal, inertJson } from './terminal.ts';

/** A finding is known by the text of its line and not by its number, so that edits elsewhere do not make it new. */
interface Entry {
  /** Relative to the baseline file. */
  readonly file: string;
  readonly code: string;
  readonly text: string;
}

export class Baseline {
  private readonly path: string;

  constructor(
    private readonly written: string,
    { workingDirectory }: Terminal,
  ) {
    this.path = normalise(written, workingDirectory);
  }

  /** The findings that the file does not list. Each entry accounts for one finding. */
  newAmong(found: readonly Finding[]): Finding[] {
    if (!fs.existsSync(this.path)) {
      throw new Failure(`The baseline ${this.written} does not exist. Add --update-baseline to create it.`);
    }
    const counts = new Map<string, number>();
    for (const key of this.read().map(keyOf)) counts.set(key, (counts.get(key) ?? 0) + 1);
    return found.filter((finding) => {
      const key = keyOf(this.entryOf(finding));
      const left = counts.get(key) ?? 0;
      counts.set(key, left - 1);
      return left <= 0;
    });
  }

  /** Replaces the entries of the files that were checked, and drops those of files that are gone. */
  update(found: readonly Finding[], checked: ReadonlySet<string>): void {
    const kept = (fs.existsSync(this.path) ? this.read() : []).filter(({ file }) => {
      const path = normalise(`./${file}`, directoryOf(this.path));
      return !checked.has(path) && fs.existsSync(path);
    });
    const entries = [...kept, ...found.map((finding) => this.entryOf(finding))];
    const lines = entries.map(({ file, code, text }) => `\n${inertJson({ file, code, text })}`).sort();
    try {
      fs.writeFileSync(this.path, `{"version":1,"findings":[${lines.join(',')}\n]}\n`);
    } catch (error) {
      throw new Failure(`The baseline ${this.written} cannot be written (${(error as NodeJS.ErrnoException).code}).`);
    }
  }

  private entryOf({ source, start, code }: Finding): Entry {
    const { line } = source.positionAt(start);
    const [from, to] = [0, Infinity].map((character) => source.offsetAt({ line, character }));
    const text = source.text.slice(from, to).trim().replace(/\s+/g, ' ');
    return { file: posix.relative(`/${directoryOf(this.path)}`, `/${source.path}`), code, text };
  }

  private read(): Entry[] {
    const fail = (cause: string): never => {
      throw new Failure(`The baseline ${this.written} cannot be used. ${cause}`);
    };
    let bytes: Buffer;
    try {
      bytes = fs.readFileSync(this.path);
    } catch (error) {
      return fail(`It cannot be read (${(error as NodeJS.ErrnoException).code}).`);
    }
    const text = decode(bytes);
    if (typeof text !== 'string') return fail(`It ${text.reason}.`);
    const { version, findings } = readJsonObject(text, fail) ?? {};
    if (version !== 1 || !Array.isArray(findings)) return fail('It needs "version": 1 and a list of "findings".');
    return findings.map((entry: unknown, index) =>
      isEntry(entry) ? entry : fail(`Finding ${index + 1} needs a "file", a "code" and a "text".`),
    );
  }
}

/** macOS may spell an accent in a file's name as a separate character, where other systems use one for both. */
function keyOf({ file, code, text }: Entry): string {
  return [file, code, text].join('\0').normalize();
}

function isEntry(raw: unknown): raw is Entry {
  return isObject(raw) && [raw.file, raw.code, raw.text].every((field) => typeof field === 'string');
}
