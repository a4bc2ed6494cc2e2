// A run may stop once it has passed the place that a request is about.
import assert from 'node:assert/strict';
import fc from 'fast-check';
import { completionsAt } from '../../../server/src/features/completion/completion.ts';
import { hoverAt } from '../../../server/src/features/hover/hover.ts';
import { findings } from '../../../server/src/rules/index.ts';
import { commandAt } from '../../../server/src/syntax/locate.ts';
import { SCALE, SEED, body, procedures } from '../../interpreter/programs.mjs';
import { open } from '../../support/workspace.mjs';

/** A run stops only after it has done some work. This loop reads COUNT, so an edit of that makes it run again. */
const work = (count) => `set(COUNT ${count})\nforeach(i RANGE \${COUNT})\nset(busy 1)\nendforeach()\n`;
const HEADER = 'cmake_minimum_required(VERSION 3.25)\nproject(P NONE)\n';
const NOTE = /if this line runs again/;

const project = (files) => open(files, { cmake: false });

function early({ workspace, path, file, offset }, wants, at = offset) {
  return workspace.snapshot(path, undefined, { file, offset: at, wants });
}

function earlyHover(opened) {
  const snapshot = early(opened, 'values');
  const { markdown } = hoverAt(snapshot, opened.file, opened.offset);
  return { markdown, value: /```.*\n([^]*?)\n```/.exec(markdown)[1], isComplete: snapshot.analysis.isComplete };
}

function replace({ workspace, path, file }, old, text) {
  const start = file.source.text.indexOf(old);
  const [from, to] = [start, start + old.length].map((offset) => file.source.positionAt(offset));
  workspace.edit(path, { start: from, end: to }, text);
}

describe('an early answer', () => {
  it('leaves the rest of the run for later', () => {
    const opened = project(`${HEADER}${work(600)}set(A one)\nmessage(\${$0A})\nset(A two)`);
    const { analysis } = early(opened, 'values');
    assert.deepEqual(analysis.at(opened.file.commands.at(-1)), []);
    assert.equal(earlyHover(opened).value, 'one');
    assert.notDeepEqual(opened.snapshot.analysis.at(opened.file.commands.at(-1)), []);
  });

  it('comes from a complete run if that is short', () => {
    assert.ok(earlyHover(project(`${HEADER}set(A one)\nmessage(\${$0A})\nset(A two)`)).isComplete);
  });

  it('equals the later one anywhere in the top file outside functions, and leaves that unchanged', function () {
    this.timeout(this.timeout() * SCALE);
    let stopped = 0;
    const property = fc.property(procedures, body, fc.nat(), (definitions, code, pick) => {
      const text = `${HEADER}${work(600)}${definitions}\n${code}\nset(last \${X})\n`;
      const [opened, plain] = [project(text), project(text)];
      const places = [...text.matchAll(/(?<=\$\{)\w/g)].filter(({ index }) => index > text.lastIndexOf('endfunction'));
      const { index } = places[pick % places.length];
      const snapshot = early(opened, 'values', index);
      stopped += Number(!snapshot.analysis.isComplete);
      assert.deepEqual(hoverAt(snapshot, opened.file, index), hoverAt(plain.snapshot, plain.file, index));
      const messages = (one) => findings(one.snapshot, { onFault: assert.fail }).map(({ message }) => message);
      assert.deepEqual(messages(opened), messages(plain));
    });
    fc.assert(property, { seed: SEED, numRuns: 40 * SCALE });
    assert.ok(stopped >= 35 * SCALE, `only ${stopped} runs stopped early`);
  });

  it('has every iteration of a loop', () => {
    const { value, isComplete } = earlyHover(
      project(`${HEADER}${work(600)}foreach(x one two)\nif(x)\nmessage(\${$0x})\nendif()\nendforeach()\nset(A 1)`),
    );
    assert.deepEqual([/one[^]*two/.test(value), isComplete], [true, false]);
  });

  it('puts inactive code off, except where it is asked about', () => {
    const branch = (name) => `if(FALSE)\nset(${name} ${name}_value)\nmessage(\${${name}})\nendif()\n`;
    const opened = project(`${HEADER}${work(600)}${branch('A')}${branch('B')}set(last 1)`);
    const [a, b] = ['${A', '${B'].map((excerpt) => opened.text.indexOf(excerpt) + 2);
    const hover = (snapshot, offset) => hoverAt(snapshot, opened.file, offset).markdown;
    const snapshot = early(opened, 'values', b);
    assert.match(hover(snapshot, b), /inactive[^]*B_value/);
    assert.deepEqual(snapshot.analysis.at(commandAt(opened.file, a)), []);
    assert.match(hover(early(opened, 'values', a), a), /A_value/);
    assert.match(hover(opened.snapshot, a) + hover(opened.snapshot, b), /A_value[^]*B_value/);
  });

  it('finds a directory that only inactive code adds', () => {
    const opened = project({
      'CMakeLists.txt': `${HEADER}${work(600)}set(A one)\nif(FALSE)\nadd_subdirectory(sub)\nendif()`,
      'sub/CMakeLists.txt': 'message(${$0A})',
    });
    assert.deepEqual([earlyHover(opened).value, earlyHover(opened).isComplete], ['one', true]);
  });

  it('waits for a deferred call', () => {
    const text = `${HEADER}${work(600)}set(A early)\ncmake_language(DEFER CALL message \${$0A})\nset(A late)`;
    assert.equal(earlyHover(project(text)).value, 'late');
  });

  it('does not call a variable unset that a missing SDK would set', () => {
    const text = `${HEADER}include($ENV{SDK}/sdk.cmake)\n${work(600)}message(\${$0FROM_SDK})\nset(A 1)`;
    const onThisMachine = () => open(text, { cmake: false, settings: { machine: 'this' } });
    const { snapshot, file, offset } = onThisMachine();
    assert.equal(earlyHover(onThisMachine()).markdown, hoverAt(snapshot, file, offset).markdown);
  });

  it('says in a subdirectory that the line may run again', () => {
    const { markdown, value } = earlyHover(
      project({
        'CMakeLists.txt': `${HEADER}${work(600)}set(A one)\nadd_subdirectory(sub a)\nset(A two)\nadd_subdirectory(sub b)`,
        'sub/CMakeLists.txt': 'message(${$0A})',
      }),
    );
    assert.equal(value, 'one');
    assert.match(markdown, NOTE);
  });

  describe('in a function', () => {
    function afterEdit(body) {
      const opened = project(`${HEADER}function(f x)\n${body}\nendfunction()\n${work(2500)}f(one)\nf(two)\nset(A 1)`);
      assert.ok(opened.snapshot.analysis.isComplete);
      replace(opened, '2500', '2501');
      return opened;
    }

    it('says that later calls may add to it', () => {
      const opened = afterEdit('message(${$0x})');
      assert.equal(earlyHover(opened).value, 'one');
      assert.match(earlyHover(opened).markdown, NOTE);
      assert.ok(opened.snapshot.analysis.isComplete);
      assert.match(earlyHover(opened).value, /one[^]*two/);
      assert.doesNotMatch(earlyHover(opened).markdown, NOTE);
    });

    it('does not call code inactive that a later call runs', () => {
      const { markdown, value } = earlyHover(afterEdit('if(x STREQUAL two)\nmessage(${$0x})\nendif()'));
      assert.equal(value, 'two');
      assert.doesNotMatch(markdown, /inactive/i);
    });
  });

  describe('to a completion', () => {
    const LATER = 'add_library(later_kept INTERFACE)\nadd_library(later_gone INTERFACE)\nset(my_later 1)';
    const labels = (opened, after) => {
      const offset = opened.file.source.text.indexOf(after) + after.length;
      const snapshot = early(opened, 'names', offset);
      assert.ok(!snapshot.analysis.isComplete);
      return completionsAt(snapshot, opened.file, offset).items.map(({ label }) => label);
    };

    it('offers the variables of the present text', () => {
      const opened = project(`${HEADER}${work(600)}set(my_old 1)\nmessage(\${my_})\n${LATER}`);
      assert.ok(opened.snapshot.analysis.isComplete);
      replace(opened, '600', '601');
      replace(opened, 'my_old', 'my_new');
      assert.deepEqual(
        labels(opened, '${my_').filter((label) => label.startsWith('my_')),
        ['my_new'],
      );
    });

    it('offers the targets that are added later, but none that an edit has removed or renamed', () => {
      const first = 'set(name later_old)\nadd_library(${name} INTERFACE)';
      const opened = project(`${HEADER}${work(600)}${first}\ntarget_link_libraries(later_)\n${LATER}`);
      assert.ok(opened.snapshot.analysis.isComplete);
      replace(opened, '600', '601');
      replace(opened, 'later_old', 'later_new');
      replace(opened, 'add_library(later_gone INTERFACE)', '');
      assert.deepEqual(labels(opened, 'libraries(later_').sort(), ['later_kept', 'later_new']);
    });
  });
});
