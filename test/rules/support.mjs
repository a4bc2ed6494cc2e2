import assert from 'node:assert/strict';
import { applyEdits } from '../../server/src/rules/apply-fixes.ts';
import { findings } from '../../server/src/rules/index.ts';
import { open } from '../support/workspace.mjs';

export const HEADER = 'cmake_minimum_required(VERSION 3.25)\nproject(demo NONE)\n';

/** A rule that throws fails the test. */
export function findingsOf(snapshot, path) {
  return findings(snapshot, { path, onFault: (_code, fault) => assert.ifError(fault) });
}

/** The findings of a project, each with the `name` of its file and its `line`. */
export function check(files, options) {
  const { snapshot, root } = open(files, options);
  return findingsOf(snapshot).map((finding) => ({
    ...finding,
    name: finding.source.path.slice(root.length + 1),
    line: finding.source.positionAt(finding.start).line + 1,
  }));
}

/** Examples of other rules name source files without bringing them along. */
export function concerning(code, found) {
  return found.filter((finding) => finding.code !== 'missing-source' || code === 'missing-source');
}

/** The files with a fix applied. */
export function applied(files, { edits }) {
  const edited = ([name, text]) => [
    name,
    applyEdits(
      text,
      edits.filter(({ source }) => source.path === `/project/${name}`),
    ),
  ];
  return Object.fromEntries(Object.entries(files).map(edited));
}

/** Puts the two usual first lines before a top file that does not have its own. */
export function withHeader(text) {
  return /^cmake_minimum_required/m.test(text) ? text : HEADER + text;
}
