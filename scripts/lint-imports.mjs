// An ESLint rule: a file imports nothing from a later layer, and no run-time import cycle crosses a folder.
import fs from 'node:fs';
import path from 'node:path';
import ts from 'typescript';

export const imports = {
  meta: {
    type: 'problem',
    schema: [{ type: 'object', properties: { forbidden: { type: 'array', items: { type: 'string' } } } }],
    messages: {
      layer: 'A file may import only from its own layer and those before it, and {{folder}} is not among them.',
      cycle: 'This import leads back here through another folder.',
    },
  },
  create({ filename, cwd, options: [{ forbidden }], report }) {
    return {
      ImportDeclaration(node) {
        if (!node.source.value.startsWith('.')) return;
        const imported = path.resolve(path.dirname(filename), node.source.value);
        const folder = forbidden.find((zone) => imported.startsWith(path.join(cwd, zone)));
        if (folder) report({ node, messageId: 'layer', data: { folder } });
        const crossesFolder = node.importKind !== 'type' && path.dirname(imported) !== path.dirname(filename);
        if (crossesFolder && leadsTo(imported, filename)) report({ node, messageId: 'cycle' });
      },
    };
  },
};

function leadsTo(start, goal) {
  const reached = new Set([start]);
  for (const file of reached) for (const imported of runTimeImports(file)) reached.add(imported);
  return reached.has(goal);
}

const importsByFile = new Map();

function runTimeImports(file) {
  if (!importsByFile.has(file)) {
    const text = file.endsWith('.ts') && fs.existsSync(file) ? fs.readFileSync(file, 'utf8') : '';
    const specifiers = ts
      .createSourceFile(file, text, ts.ScriptTarget.Latest)
      .statements.filter((statement) => ts.isImportDeclaration(statement) && !statement.importClause?.isTypeOnly)
      .map(({ moduleSpecifier }) => moduleSpecifier.text)
      .filter((specifier) => specifier.startsWith('.'));
    importsByFile.set(
      file,
      specifiers.map((specifier) => path.resolve(path.dirname(file), specifier)),
    );
  }
  return importsByFile.get(file);
}
