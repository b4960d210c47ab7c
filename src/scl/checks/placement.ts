/** Where a struct that is longer than its type may lie: only where nothing follows it. */
import { note } from '../../c';
import type { Field } from '../fields/field';
import { coveringTail, tailOf } from '../fields/tails';
import { type RuleId, refuse } from '../language/rules';

export function checkPlacement(field: Field): void {
  const found = tailOf(field);
  const { parent, block } = field;
  if (!found?.tail.pragma || !parent) return;
  const { span } = found.tail.pragma;
  const conformant = found.tail.value.kind === 'conformant';
  const fail = (ifConformant: RuleId, ifSized: RuleId, reason: string): never => {
    const notes = [note(field.span, 'It is declared here.')];
    const message = `'${field.specifier}' varies in size, so it cannot ${reason}.`;
    return refuse(conformant ? ifConformant : ifSized, span, message, { notes });
  };

  if (parent.shape?.value.kind === 'sized') fail('CONF-2', 'SSIZE-2', 'be an element of a sized pointer');
  // In the final array of a sized struct this is SSIZE-6.
  if (parent.kind === 'array' && coveringTail(parent)?.value.kind !== 'sized') {
    fail('CONF-3', 'SSIZE-3', 'be an element of an array');
  }
  if (parent.kind === 'union') fail('CONF-4', 'SSIZE-3', 'be a member of a union');
  if (parent.kind === 'struct' && !(conformant && parent.parts().at(-1) === field)) {
    fail('CONF-5', 'SSIZE-3', conformant ? 'have other members after it' : 'be a member of a struct');
  }
  if (parent.isParameterList && !field.isPayload) fail('CONF-6', 'SSIZE-4', 'be passed by value');

  const isCommand = block === 'command' && field.root.kind === 'message';
  if (parent.kind !== 'pointer' && !field.isPayload) return;
  if (conformant ? block === 'OUT' : !(block === 'IN' || block === 'INOUT' || isCommand)) {
    fail(
      'CONF-7',
      'SSIZE-5',
      conformant ? 'be OUT: the Owner would not know its room. Use INOUT' : 'be other than IN or INOUT',
    );
  }
}
