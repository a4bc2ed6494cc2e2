// Writes the .vsix (to --out FILE, if given) and fails if it holds a stray file, lacks a needed one or is too large.
import { statSync } from 'node:fs';
import { createRequire } from 'node:module';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';

const MAX_BYTES = 1_500_000;
const ALLOWED = /^(dist\/.+\.(cjs|wasm)|(syntaxes|schemas)\/.+\.json|images\/.+\.png|.+\.md|package\.json|LICENSE)$/;

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = createRequire(import.meta.url)('../package.json');
const { values: options } = parseArgs({ options: { out: { type: 'string', short: 'o' } } });
const vsix = path.resolve(options.out ?? `${manifest.name}-${manifest.version}.vsix`);

await createVSIX({
  cwd: root,
  packagePath: vsix,
  dependencies: false,
  // The README's links have a place to point to only once the manifest names a repository.
  allowMissingRepository: true,
  rewriteRelativeLinks: manifest.repository !== undefined,
});

const { languages, grammars, jsonValidation = [] } = manifest.contributes;
const needed = [
  manifest.main,
  manifest.icon,
  ...Object.values(manifest.bin),
  ...languages.map(({ configuration }) => configuration),
  ...grammars.map((grammar) => grammar.path),
  ...jsonValidation.map(({ url }) => url),
].map(path.posix.normalize);
const files = await listFiles({ cwd: root, packageManager: PackageManager.None });
const { size } = statSync(vsix);
const faults = [
  ...files.filter((file) => !ALLOWED.test(file)).map((file) => `holds ${file}, which users do not need`),
  ...needed.filter((file) => !files.includes(file)).map((file) => `lacks ${file}, which package.json names`),
  ...(size > MAX_BYTES ? [`has ${size} bytes, more than ${MAX_BYTES}`] : []),
];
for (const fault of faults) console.error(`${path.basename(vsix)} ${fault}.`);
process.exitCode = faults.length > 0 ? 1 : 0;
