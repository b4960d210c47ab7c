/** DIR-1 to DIR-5. */
import { note } from '../../c';
import type { Block, Field } from '../fields/field';
import { isOutward, LEGAL_DIRECTIONS, pointsAtConst } from '../fields/pointers';
import { isSharing } from '../language/payload';
import { type RuleId, refuse } from '../language/rules';

function blockName(block: Block): string {
  return block === 'command' || block === 'response' ? `the ${block}` : `data that is ${block}`;
}

export function checkDirection(field: Field): void {
  const { direction: given, block } = field;
  if (!given?.pragma || field.root.kind === 'variable') return;
  const { direction, usage } = given.value;
  const { span } = given.pragma;
  const fail = (code: RuleId, reason: string, what: string = direction): never => {
    const notes = [note(field.span, 'It is declared here.')];
    return refuse(code, span, `'${field.specifier}' cannot be ${what}: ${reason}.`, { notes });
  };

  const outward = isOutward(direction);
  if (outward && field.root.oneWay) fail('DIR-3', `nothing comes back to the sender of '${field.root.name}'`);
  if (outward && field.inResponse)
    fail('DIR-1', 'it lies in the response, where the Owner provides the memory. Use RETURN');
  const legal = LEGAL_DIRECTIONS[block];
  if (!legal.includes(direction)) fail('DIR-4', `it lies in ${blockName(block)}. Use ${legal.join(' or ')}`);
  if (outward && usage === 'POOL')
    fail('DIR-2', 'the User keeps its own memory. Use PRIVATE', `both ${direction} and POOL`);
  if (usage === 'RETAINED' && !outward && direction !== 'IN') {
    fail('DIR-2', 'only memory that the User provides can be retained', `both ${direction} and RETAINED`);
  }
  if (usage === 'MALLOC' && direction !== 'RETURN')
    fail(
      'DIR-2',
      "only memory that comes back can be the caller's to free. Use RETURN",
      `both ${direction} and MALLOC`,
    );
  if (usage === 'MALLOC' && field.root.kind === 'message') fail('DIR-2', 'a message uses the pool. Use POOL', usage);
  if (isSharing(usage) && field.root.kind === 'message') fail('DIR-2', 'a message shares no objects', usage);
  if (usage === 'RELEASED' && !field.isParameter) fail('DIR-2', 'only an argument can end with its call', usage);
  if (outward && pointsAtConst(field)) fail('DIR-5', 'it points at const data, which cannot be written');
}
