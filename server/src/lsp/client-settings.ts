import type { ClientCapabilities, Connection } from 'vscode-languageserver';
import { isObject } from '../project/files/json.ts';
import { pathOfUri } from '../project/files/uris.ts';
import type { Workspace } from '../project/workspace/workspace.ts';

const SECTION = 'cmakeLens';
/** Requests wait for the settings, but not for a client that never sends them. */
const ANSWER_TIMEOUT_MS = 1000;

/**
 * Keeps the workspace's folders and settings as the client has them. For each setting, the answer to
 * workspace/configuration wins over didChangeConfiguration, and that over initializationOptions.
 */
export class ClientSettings {
  readonly #initial: object;
  #pushed: object = {};
  #folders: readonly string[];

  constructor(
    private readonly connection: Connection,
    private readonly workspace: Workspace,
    private readonly client: ClientCapabilities,
    initial: { readonly options: unknown; readonly folders: readonly string[] },
  ) {
    this.#initial = section(initial.options);
    this.#folders = initial.folders;
    workspace.setFolders(this.#folders.map(pathOfUri));
    workspace.configure(this.#initial);
  }

  push(settings: unknown): void {
    if (isObject(settings)) this.#pushed = section(settings);
    if (!this.client.workspace?.configuration) this.workspace.configure(this.#merged(undefined));
  }

  changeFolders(added: readonly string[], removed: readonly string[]): void {
    const gone = new Set([...added, ...removed].map(pathOfUri));
    this.#folders = [...this.#folders.filter((uri) => !gone.has(pathOfUri(uri))), ...added];
    this.workspace.setFolders(this.#folders.map(pathOfUri));
  }

  /**
   * Asks the client for its settings, and settles once they are applied or overdue. `applied` is called even if they
   * come late.
   */
  async pull(applied: () => void): Promise<void> {
    if (!this.client.workspace?.configuration) return;
    const folders = this.#folders;
    const items = [{ section: SECTION }, ...folders.map((scopeUri) => ({ section: SECTION, scopeUri }))];
    const answered = this.connection.workspace
      .getConfiguration(items)
      .catch(() => [])
      .then((answers: unknown[] | null) => {
        this.workspace.configure(this.#merged(answers?.[0]));
        folders.forEach((uri, index) => this.workspace.configure(this.#merged(answers?.[index + 1]), pathOfUri(uri)));
        applied();
      });
    await Promise.race([answered, new Promise((resolve) => setTimeout(resolve, ANSWER_TIMEOUT_MS))]);
  }

  #merged(answer: unknown): object {
    return { ...this.#initial, ...this.#pushed, ...section(answer) };
  }
}

/** Clients differ on whether they keep the section's name around the settings. */
function section(settings: unknown): object {
  if (!isObject(settings)) return {};
  return isObject(settings[SECTION]) ? settings[SECTION] : settings;
}
