/** The commonest reads in half the memory. A project of a million commands has over a million of them. */
import type { Value } from '../../values/value.ts';
import type { Read, Step, Write } from '../events.ts';

/** A read of the value that one write gave a normal variable. */
export class PlainRead implements Read {
  declare readonly kind: 'read';
  declare readonly namespace: 'variable';
  declare readonly purpose: 'value';

  static {
    Object.assign(this.prototype, { kind: 'read', namespace: 'variable', purpose: 'value' });
  }

  constructor(
    readonly step: Step,
    readonly place: Read['place'],
    readonly binding: Write,
  ) {}

  get name(): string {
    return this.binding.name;
  }

  get value(): Value {
    return this.binding.value;
  }
}

/** A read of a name that nothing has set, such as each word that if() compares. */
export class VacantRead implements Read {
  declare readonly kind: 'read';
  declare readonly namespace: 'variable';
  declare readonly purpose: 'value';
  declare readonly value: null;
  declare readonly binding: undefined;

  static {
    Object.assign(this.prototype, { kind: 'read', namespace: 'variable', purpose: 'value', value: null });
  }

  constructor(
    readonly step: Step,
    readonly place: Read['place'],
    readonly name: string,
  ) {}
}
