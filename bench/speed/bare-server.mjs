// A language server that does nothing, to show what a round trip costs.
import { createConnection } from 'vscode-languageserver/node';

const connection = createConnection(process.stdin, process.stdout);
connection.onInitialize(() => ({ capabilities: { hoverProvider: true } }));
connection.onHover(() => ({ contents: { kind: 'markdown', value: 'nothing' } }));
connection.listen();
