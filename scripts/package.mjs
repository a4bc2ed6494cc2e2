// Writes the .vsix (to --out FILE, if given) and fails if it holds a stray file, lacks a needed one or is too large.
// docs/publishing.md describes the options for a marketplace.
import { cpSync, mkdtempSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import os from 'node:os';
import path from 'node:path';
import { fileURLToPath } from 'node:url';
import { parseArgs } from 'node:util';
import { createVSIX, listFiles, PackageManager } from '@vscode/vsce';

const MAX_BYTES = 1_500_000;
const ALLOWED = /^(dist\/.+\.(cjs|wasm)|(syntaxes|schemas)\/.+\.json|images\/.+\.png|.+\.md|package\.json|LICENSE)$/;

const root = fileURLToPath(new URL('..', import.meta.url));
const manifest = createRequire(import.meta.url)('../package.json');
const { values: options } = parseArgs({
  options: {
    out: { type: 'string', short: 'o' },
    repository: { type: 'string' },
    'content-url': { type: 'string' },
    'images-url': { type: 'string' },
  },
});
const vsix = path.resolve(options.out ?? `${manifest.name}-${manifest.version}.vsix`);
const repository = options.repository === undefined ? manifest.repository : { type: 'git', url: options.repository };
const files = await listFiles({ cwd: root, packageManager: PackageManager.None });

// A copy is packed, so that its manifest can name the repository while ours stays as it is.
const copy = mkdtempSync(path.join(os.tmpdir(), 'cmake-lens-package-'));
process.on('exit', () => rmSync(copy, { recursive: true }));
for (const file of [...files, '.vscodeignore']) cpSync(path.join(root, file), path.join(copy, file));
writeFileSync(path.join(copy, 'package.json'), JSON.stringify({ ...manifest, repository }, null, 2));
await createVSIX({
  cwd: copy,
  packagePath: vsix,
  dependencies: false,
  // The README's pictures and links have a place to point to only once there is a repository.
  allowMissingRepository: true,
  rewriteRelativeLinks: repository !== undefined,
  baseContentUrl: options['content-url'],
  baseImagesUrl: options['images-url'],
}).catch((error) => {
  console.error(error.message.replace('--baseContentUrl and --baseImagesUrl', '--content-url and --images-url'));
  process.exit(1);
});
if (repository === undefined)
  console.log(
    "For a marketplace, add --repository URL. Without it, the README's pictures and links do not work there.",
  );

const { languages, grammars, jsonValidation, walkthroughs } = manifest.contributes;
const needed = [
  manifest.main,
  manifest.icon,
  ...Object.values(manifest.bin),
  ...languages.map(({ configuration }) => configuration),
  ...grammars.map((grammar) => grammar.path),
  ...jsonValidation.map(({ url }) => url),
  ...walkthroughs.flatMap(({ steps }) => steps.map(({ media }) => media.markdown)),
].map(path.posix.normalize);
const { size } = statSync(vsix);
const faults = [
  ...files.filter((file) => !ALLOWED.test(file)).map((file) => `holds ${file}, which users do not need`),
  ...needed.filter((file) => !files.includes(file)).map((file) => `lacks ${file}, which package.json names`),
  ...(size > MAX_BYTES ? [`has ${size} bytes, more than ${MAX_BYTES}`] : []),
];
for (const fault of faults) console.error(`${path.basename(vsix)} ${fault}.`);
process.exitCode = faults.length > 0 ? 1 : 0;
