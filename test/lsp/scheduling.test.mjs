import assert from 'node:assert/strict';
import { mock } from 'node:test';
import { setTimeout as sleep } from 'node:timers/promises';
import { MessageChannel } from 'node:worker_threads';
import fc from 'fast-check';
import { splitMessages } from '../../server/src/lsp/framing.ts';
import { Inbox } from '../../server/src/lsp/inbox.ts';
import { Supervisor } from '../../server/src/lsp/supervisor.ts';

const CANCELLED = -32800;
const CONTENT_MODIFIED = -32801;
const EDIT = { method: 'textDocument/didChange' };
const hover = (id) => ({ id, method: 'textDocument/hover' });
const pull = (id) => ({ id, method: 'textDocument/diagnostic' });
const cancel = (id) => ({ method: '$/cancelRequest', params: { id } });

describe('framing', () => {
  it('finds the same messages wherever the stream is cut', () => {
    const property = fc.property(
      fc.array(fc.string({ unit: fc.constantFrom('a', 'é', '😀', '\r\n', 'Content-Length: 3') })),
      fc.array(fc.integer({ min: 1, max: 60 }), { minLength: 1 }),
      (bodies, sizes) => {
        const frame = (body) => `Content-Type: x\r\ncontent-length: ${Buffer.byteLength(body)}\r\n\r\n${body}`;
        const stream = Buffer.from(bodies.map(frame).join(''));
        const found = [];
        const feed = splitMessages((body) => found.push(body));
        for (let at = 0, turn = 0; at < stream.length;) feed(stream.subarray(at, (at += sizes[turn++ % sizes.length])));
        assert.deepEqual(found, bodies);
      },
    );
    fc.assert(property, { seed: 1, numRuns: 300 });
  });
});

describe('scheduling', () => {
  let channel, inbox, delivered, rejected;
  const send = (...messages) => messages.forEach((message) => channel.port2.postMessage(JSON.stringify(message)));
  const order = () => delivered.map((message) => message.id ?? 'edit');

  /** Ends each delivered message's turn until none is left. */
  function finishAll() {
    inbox.resume();
    for (let last; last !== delivered.at(-1);) inbox.handled((last = delivered.at(-1)));
  }

  beforeEach(() => {
    channel = new MessageChannel();
    [delivered, rejected] = [[], []];
    inbox = new Inbox(channel.port1, ({ id, error }) => rejected.push([id, error.code]));
    inbox.listen((message) => delivered.push(message));
    send({ id: 0, method: 'initialize' });
    finishAll();
    delivered.length = 0;
  });

  afterEach(() => channel.port1.close());

  it('puts a hover before background requests', () => {
    send(EDIT, pull(1), pull(2), hover(3));
    finishAll();
    assert.deepEqual(order(), ['edit', 3, 1, 2]);
  });

  it('moves no request past an edit', () => {
    send(pull(1), EDIT, hover(2), EDIT, hover(3));
    finishAll();
    assert.deepEqual(order(), [1, 'edit', 2, 'edit', 3]);
  });

  it('lets a background request wait a moment after an edit', async () => {
    send(EDIT, pull(1));
    finishAll();
    assert.deepEqual(order(), ['edit']);
    while (delivered.length < 2) await sleep(5);
    assert.deepEqual(order(), ['edit', 1]);
  });

  it('drops the requests that a burst of keystrokes has cancelled', () => {
    send(EDIT, pull(1), EDIT, cancel(1), pull(2), EDIT, cancel(2), hover(3));
    finishAll();
    assert.deepEqual(order(), ['edit', 'edit', 'edit', 3]);
    assert.deepEqual(rejected, [
      [1, CANCELLED],
      [2, CANCELLED],
    ]);
  });

  describe('of an analysis', () => {
    let supervisor, now;
    /** Polls for ever, unless it is stopped. No other time passes. */
    const endless = (poll) => {
      for (; ; now += 100) poll();
    };
    const brief = (poll) => poll() ?? 'finished';

    beforeEach(() => {
      now = 0;
      mock.method(performance, 'now', () => now);
      supervisor = new Supervisor(inbox, undefined, () => {});
      send(hover(1));
      inbox.resume();
    });

    afterEach(() => mock.restoreAll());

    it('stops at a cancellation of its own request only', () => {
      send(cancel(99));
      assert.equal(supervisor.run('request', brief), 'finished');
      send(cancel(1));
      assert.throws(() => supervisor.run('request', endless), { code: CANCELLED });
    });

    it('finishes a short one for a request although the text has changed', () => {
      send(EDIT);
      assert.equal(supervisor.run('request', brief), 'finished');
    });

    it('stops unasked work at the first edit', () => {
      send(EDIT);
      assert.throws(() => supervisor.run('unasked', brief), { code: CONTENT_MODIFIED });
    });

    it('gives up on a long one after an edit, and on the next of the same text at once', () => {
      send(EDIT);
      assert.throws(() => supervisor.run('request', endless), { code: CONTENT_MODIFIED });
      assert.throws(() => supervisor.run('request', brief), { code: CONTENT_MODIFIED });
      supervisor.textChanged();
      assert.equal(supervisor.run('request', brief), 'finished');
    });
  });
});
