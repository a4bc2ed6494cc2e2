import { stepOf, writesOf } from '../../server/src/analysis/analysis.ts';
import { renderInline } from '../../server/src/values/render.ts';

/** A line for each event, by which two analyses can be compared. */
export function describeAll(analysis) {
  const place = (event) => {
    const { command, inactive, facts } = stepOf(event) ?? {};
    return (
      command &&
      `${command.source.path.split('/').slice(-2).join('/')}@${command.start} ${inactive?.cause} ${facts.trail.length}`
    );
  };
  return analysis.events().map((event) => {
    const values = event.values ?? ('value' in event ? [event.value] : []);
    const sources = writesOf(event.binding ?? event.replaced).map(place);
    const { kind, name, code, cause, purpose, argument, outcome } = event;
    const details = [
      name,
      code,
      cause,
      purpose,
      argument,
      event.place?.offset ?? event.place,
      outcome?.kind ?? outcome,
    ];
    return [kind, place(event), ...details, ...values.map(renderInline), ...sources].join(' ');
  });
}
