import assert from 'node:assert/strict';
import { setTimeout as sleep } from 'node:timers/promises';

/** For a slow machine, where the extension host alone can take a minute to start. */
const PATIENCE_MS = 120_000;
/** How long one attempt at a gesture may take before it is made again. */
const ATTEMPT_MS = 8000;
/** The time between the keys of a fast typist. No test relies on the editor keeping up with it. */
const KEY_MS = 40;

/** Repeats a check, and any gesture in it, until it passes. */
export async function eventually(check) {
  for (const deadline = Date.now() + PATIENCE_MS; ; await sleep(250)) {
    try {
      return await check();
    } catch (error) {
      if (Date.now() > deadline) throw error;
    }
  }
}

/** What a user does in VS Code's window, and what they see there. */
export class Workbench {
  constructor(page) {
    this.page = page;
    page.setDefaultTimeout(ATTEMPT_MS);
  }

  /** The text of every visible match, a line each. */
  async text(selector) {
    const texts = await this.page.locator(`${selector}:visible`).allInnerTexts();
    return texts
      .join('\n')
      .replaceAll('\u00a0', ' ')
      .replace(/[\u200b-\u200d]/g, '');
  }

  /** Waits until the text of `selector` matches. */
  shows(selector, pattern) {
    return eventually(async () => assert.match(await this.text(selector), pattern));
  }

  /** Makes the gesture again if `selector` does not come to match: a busy editor drops some. */
  until(gesture, selector, pattern) {
    return eventually(async () => {
      await gesture();
      const deadline = Date.now() + ATTEMPT_MS;
      while (Date.now() < deadline && !pattern.test(await this.text(selector))) await sleep(100);
      assert.match(await this.text(selector), pattern);
    });
  }

  async press(...keys) {
    for (const key of keys) await this.page.keyboard.press(key);
  }

  async command(title) {
    await this.#quickOpen(`>${title}`, loosely(title));
  }

  async goTo(line, column) {
    await this.until(
      () => this.#quickOpen(`:${line}:${column}`, new RegExp(`line ${line}\\b`, 'i')),
      '.statusbar',
      new RegExp(`Ln ${line}, Col ${column}\\b`),
    );
  }

  async openFile(name) {
    await this.until(() => this.#quickOpen(name, loosely(name)), '.tab.active', loosely(name));
  }

  /** Makes the gesture, from the file `from`, until the cursor is on that line of the file `to`. */
  async jumps(gesture, { from, to, line }) {
    const attempt = async () => {
      await this.openFile(from);
      await gesture();
    };
    await this.until(attempt, '.tab.active', loosely(to));
    await this.shows('.statusbar', new RegExp(`Ln ${line},`));
  }

  /** Shows the hover at a place, and waits for it to match. */
  async hover(line, column, pattern) {
    const gesture = async () => {
      await this.goTo(line, column);
      await this.press('Control+k', 'Control+i');
    };
    await this.until(gesture, '.monaco-hover', pattern);
  }

  /** The lines on screen, in order. Inlay hints are part of them. */
  async lines() {
    const lines = await this.page
      .locator('.editor-instance .lines-content > .view-lines > .view-line')
      .evaluateAll((nodes) => nodes.map((node) => [parseFloat(node.style.top), node.textContent]));
    return lines.sort(([a], [b]) => a - b).map(([, text]) => text.replaceAll('\u00a0', ' '));
  }

  /** Waits until a line on screen, counted from 1, matches. */
  line(number, pattern) {
    return eventually(async () => assert.match((await this.lines())[number - 1], pattern));
  }

  /** Types key by key, as a user does. A line break in the text is Enter. */
  async type(text) {
    await this.page.keyboard.type(text, { delay: KEY_MS });
  }

  /** Waits until the list of completions has this label selected. */
  suggests(label) {
    return eventually(async () => assert.equal(await this.text('.suggest-widget .focused .label-name'), label));
  }

  /** Waits until the editor holds exactly these lines. Inlay hints would count, so turn them off. */
  holds(...lines) {
    return eventually(async () => assert.deepEqual(await this.lines(), lines));
  }

  /** Clicks a link in the hover. A link that wraps has no text at the middle of its box. */
  async clickInHover(label) {
    await this.page.locator('.monaco-hover:visible a', { hasText: label }).first().dispatchEvent('click');
  }

  /** Clicks the row of the open picker that has this label. */
  async pick(label) {
    const name = this.page.locator('.label-name', { hasText: new RegExp(`^\\s*${loosely(label).source}\\s*$`) });
    await this.page.locator('.quick-input-list .monaco-list-row', { has: name }).click();
  }

  /** Enter is dropped while the list is being refilled, and the box then stays open. */
  async #quickOpen(query, firstRow) {
    const input = this.page.locator('.quick-input-box input');
    const gesture = async () => {
      await this.press('Escape', 'F1');
      await input.fill(query);
    };
    await eventually(async () => {
      await this.until(gesture, '.quick-input-list .monaco-list-row.focused', firstRow);
      await input.press('Enter');
      await input.waitFor({ state: 'hidden' });
    });
  }
}

/** Labels are laid out in pieces, which read back as separate lines. */
function loosely(text) {
  return new RegExp([...text.replaceAll(' ', '')].map((character) => character.replace(/\W/, '\\$&')).join('\\s*'));
}
