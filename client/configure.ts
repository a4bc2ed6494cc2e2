import { type ChildProcess, spawn } from 'node:child_process';
import * as vscode from 'vscode';
import type { Invocation } from '../server/src/lsp/protocol.ts';
import { configureWithCMakeTools } from './cmake-tools.ts';
import { CONFIGURE } from './middleware.ts';
import type { Server } from './server.ts';

/** The command that configures a project. It takes the URI of one of the project's files. */
export function offerConfigure(server: Server): vscode.Disposable {
  const running = new Set<string>();
  return vscode.commands.registerCommand(CONFIGURE, async (file?: string) => {
    const uri = file ?? vscode.window.activeTextEditor?.document.uri.toString();
    if (!vscode.workspace.isTrusted) return explain(UNTRUSTED);
    const invocation = uri && (await server.ask('cmakeLens/invocation', { textDocument: { uri } }));
    if (!invocation) return explain(NOT_ON_OFFER);
    const { root } = invocation;
    // Two runs of CMake in one build directory would overwrite each other's files.
    if (running.has(root)) return explain('CMake is already configuring this project.');
    running.add(root);
    try {
      if (!invocation.belongsToTool || !(await configureWithCMakeTools(root))) await runTask(invocation, root);
    } finally {
      running.delete(root);
    }
  });
}

const UNTRUSTED = "Configuring runs the project's code, so it needs a trusted workspace.";
const NOT_ON_OFFER =
  'To configure, open a file of a CMake project, and select a build directory for your own system. CMake must be ' +
  'installed.';

function explain(message: string): void {
  void vscode.window.showInformationMessage(message);
}

/** Settles once the task has ended. */
async function runTask(invocation: Invocation, root: string): Promise<void> {
  const task = new vscode.Task(
    { type: 'cmake-lens', root },
    vscode.workspace.getWorkspaceFolder(vscode.Uri.file(root)) ?? vscode.TaskScope.Workspace,
    'Configure',
    'CMake Lens',
    new vscode.CustomExecution(async () => terminalFor(invocation, root)),
  );
  task.presentationOptions = { reveal: vscode.TaskRevealKind.Always, clear: true, showReuseMessage: false };
  const listeners: vscode.Disposable[] = [];
  const ended = new Promise<void>((resolve) =>
    vscode.tasks.onDidEndTask(({ execution }) => execution.task.definition.root === root && resolve(), null, listeners),
  );
  try {
    await vscode.tasks.executeTask(task);
    await ended;
  } finally {
    vscode.Disposable.from(...listeners).dispose();
  }
}

/**
 * Runs CMake with exactly the arguments and the environment that were analysed. An ordinary task would replace
 * `${...}` in the arguments, and take the terminal's environment.
 */
function terminalFor({ program, arguments: args, environment }: Invocation, cwd: string): vscode.Pseudoterminal {
  const output = new vscode.EventEmitter<string>();
  const exit = new vscode.EventEmitter<number>();
  const print = (text: string): void => output.fire(text.replace(/\r?\n/g, '\r\n'));
  let cmake: ChildProcess | undefined;
  return {
    onDidWrite: output.event,
    onDidClose: exit.event,
    open() {
      print(`${[program, ...args].map((word) => (/\s/.test(word) ? `"${word}"` : word)).join(' ')}\n\n`);
      const given = Object.entries(environment).map(([name, value]) => [name, value ?? undefined]);
      cmake = spawn(program, args, { cwd, env: { ...process.env, ...Object.fromEntries(given) } });
      for (const stream of [cmake.stdout, cmake.stderr]) stream?.setEncoding('utf8').on('data', print);
      cmake.on('error', ({ message }) => print(`CMake could not be started: ${message}\n`));
      cmake.on('close', (status) => exit.fire(status ?? 1));
    },
    handleInput: (keys) => void (keys === CONTROL_C && cmake?.kill()),
    close: () => void cmake?.kill(),
  };
}

const CONTROL_C = '\x03';
