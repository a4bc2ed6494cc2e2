/**
 * Shows the section of the manual to which a diagnostic links. VS Code would open the file as text, at its top, and
 * allows no command there. The manifest has it render the documents of this scheme.
 */
import { existsSync, readFileSync } from 'node:fs';
import path from 'node:path';
import * as vscode from 'vscode';

const SCHEME = 'cmake-lens-manual';
const RULES = 'rules.md';

/** Converts a URI from the server. A rule's section becomes a page of its own, named after the rule. */
export function uriFromServer(link: string): vscode.Uri {
  const uri = vscode.Uri.parse(link);
  const isRule = uri.path.endsWith(`/docs/${RULES}`) && uri.fragment !== '';
  return isRule ? vscode.Uri.from({ scheme: SCHEME, path: `/${uri.fragment}.md` }) : uri;
}

/** Serves the rules' pages, and the pages in `folder` to which they link. */
export function showManual(folder: string): vscode.Disposable {
  return vscode.workspace.registerTextDocumentContentProvider(SCHEME, {
    provideTextDocumentContent(uri) {
      const name = path.basename(uri.path, '.md');
      const page = path.join(folder, `${name}.md`);
      if (existsSync(page)) return readFileSync(page, 'utf8');
      const sections = readFileSync(path.join(folder, RULES), 'utf8').split(/^#(?=# )/m);
      const section = sections.find((text) => text.split(/\r?\n/, 1)[0] === `# ${name}`);
      return `${section?.replaceAll('](#', `](${RULES}#`) ?? ''}\n[All rules, and how to turn one off](${RULES})\n`;
    },
  });
}
