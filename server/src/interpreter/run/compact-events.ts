/** The commonest events in half the memory. A project of a million commands has over two million of them. */
import type { Value } from '../../values/value.ts';
import type { Binding, Frame, Read, Step, Write } from '../events.ts';

/** A read of the value that one write gave a normal variable. */
export class PlainRead implements Read {
  constructor(
    readonly step: Step,
    readonly place: Read['place'],
    readonly binding: Write,
  ) {}

  get kind(): 'read' {
    return 'read';
  }

  get name(): string {
    return this.binding.name;
  }

  get namespace(): 'variable' {
    return 'variable';
  }

  get purpose(): 'value' {
    return 'value';
  }

  get value(): Value {
    return this.binding.value;
  }
}

/** A command's write to a normal variable of the scope that it runs in. */
export class PlainWrite implements Write {
  constructor(
    readonly step: Step,
    readonly name: string,
    readonly value: Value,
    readonly argument: number | undefined,
    readonly replaced: Binding | undefined,
  ) {}

  get kind(): 'write' {
    return 'write';
  }

  get namespace(): 'variable' {
    return 'variable';
  }

  get cause(): 'command' {
    return 'command';
  }

  get scope(): Frame {
    return this.step.frame.scope;
  }

  get cache(): undefined {
    return undefined;
  }
}
