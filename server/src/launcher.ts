/**
 * Starts the worker from compiled code that is kept beside it, which saves a tenth of the time to the first answer.
 * The file is good for one build and one engine. If it is missing or refused it is made anew, where that is allowed.
 */
import { accessSync, constants, readFileSync, renameSync, rmSync, writeFileSync } from 'node:fs';
import path from 'node:path';
import { cachedDataVersionTag, setFlagsFromString } from 'node:v8';
import { Script } from 'node:vm';

const filename = path.join(__dirname, 'worker.cjs');
const source = `(function (require, __dirname, __filename) {${readFileSync(filename, 'utf8')}\n})`;
// V8 would take the code of any text of the same length, so the build puts a hash on the first line.
const build = /\/\/ (\w+)/.exec(source)?.[1];
const kept = path.join(__dirname, `worker.${build}.${cachedDataVersionTag()}.cache`);

(restore() ?? compile()).runInThisContext()(require, __dirname, filename);

function restore(): Script | undefined {
  const cachedData = attempt(() => readFileSync(kept));
  const script = cachedData && new Script(source, { filename, cachedData });
  return script?.cachedDataRejected ? undefined : script;
}

function compile(): Script {
  if (!attempt(isWritable)) return new Script(source, { filename });
  // Otherwise a function is compiled when it is first called, and would not be in the file.
  setFlagsFromString('--no-lazy');
  const script = new Script(source, { filename });
  setFlagsFromString('--lazy');
  const temporary = `${kept}.${process.pid}`;
  attempt(() => {
    writeFileSync(temporary, script.createCachedData(), { flush: true });
    renameSync(temporary, kept);
  });
  attempt(() => rmSync(temporary, { force: true }));
  return script;
}

function isWritable(): true {
  accessSync(__dirname, constants.W_OK);
  return true;
}

/** The command works without the file, whatever is wrong with it or the disk. */
function attempt<Result>(action: () => Result): Result | undefined {
  try {
    return action();
  } catch {
    return undefined;
  }
}
