/** The commonest reads in half the memory. A project of a million commands has over a million of them. */
import type { Value } from '../../values/value.ts';
import type { Read, Step, Write } from '../events.ts';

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

/** A read of a name that nothing has set, such as each word that if() compares. */
export class VacantRead implements Read {
  constructor(
    readonly step: Step,
    readonly place: Read['place'],
    readonly name: string,
  ) {}

  get kind(): 'read' {
    return 'read';
  }

  get namespace(): 'variable' {
    return 'variable';
  }

  get purpose(): 'value' {
    return 'value';
  }

  get value(): null {
    return null;
  }

  get binding(): undefined {
    return undefined;
  }
}
