import assert from 'node:assert/strict';
import { codeSpan, escapeText, fenced, fileLink } from '../../server/src/features/markdown.ts';
import { printable, shorten } from '../../server/src/values/render.ts';

describe('text in Markdown', () => {
  it('leaves names and plain prose as they are', () => {
    assert.equal(escapeText('Use HAVE_FOO_2 (slow), e.g. 1.5'), 'Use HAVE_FOO_2 (slow), e.g. 1.5');
  });

  it('opens no markup, block or icon', () => {
    assert.equal(escapeText('# _a_ *b*\n\n<i> &lt; $(bug)'), '\\# \\_a\\_ \\*b\\* \\<i\\> \\&lt; \\$(bug)');
    assert.equal(escapeText('1. a'), '1\\. a');
  });

  it('links no address', () => {
    assert.equal(escapeText('see https://x.test or a@x.test'), 'see `https://x.test` or `a@x.test`');
  });

  it('cannot close its code span or fence', () => {
    assert.equal(codeSpan('`a``'), '``` `a`` ```');
    assert.equal(fenced('a\n```\nb'), '````text\na\n```\nb\n````');
  });

  it('cannot close its link', () => {
    assert.equal(fileLink('a](b', '/x (1)/y.cmake', 2), '[a\\](b](file:///x%20%281%29/y.cmake#L2)');
  });

  it('shows control characters, direction marks and stray bytes', () => {
    assert.equal(printable('é😀\x1b[0m\t\u202e\udcff'), 'é😀\\x1b[0m\\t\\u202e\\xff');
  });

  it('is never cut within a character', () => {
    assert.equal(shorten('😀'.repeat(9), 7), '😀…😀');
  });
});
