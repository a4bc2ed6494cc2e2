import type { MessagePort } from 'node:worker_threads';
import { AbstractMessageWriter, createConnection, Message } from 'vscode-languageserver/node';
import { reportToMainThread } from '../node/reports.ts';
import type { Parser } from '../syntax/parser.ts';
import { writeMessage } from './framing.ts';
import { Inbox } from './inbox.ts';
import { Session } from './session.ts';

/** Serves the messages that arrive on `port`. The connection ends the thread on `exit`, or when the client dies. */
export function serve(port: MessagePort, parser: Parser): void {
  const inbox = new Inbox(port, send);
  const connection = createConnection(inbox, new Outbox(), {
    messageStrategy: {
      handleMessage(message, handle) {
        const handling = handle(message);
        inbox.handled(message);
        return handling;
      },
    },
  });
  process.on('uncaughtException', (fault) => connection.console.error(`A background task failed: ${fault.stack}`));
  connection.onInitialize((params) => new Session(connection, inbox, parser, params).start());
  connection.listen();
}

function send(message: Message): void {
  writeMessage(message);
  if (Message.isResponse(message) && message.id !== null) reportToMainThread({ answered: message.id });
}

class Outbox extends AbstractMessageWriter {
  async write(message: Message): Promise<void> {
    send(message);
  }

  end(): void {}
}
