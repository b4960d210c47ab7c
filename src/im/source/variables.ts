/** Variables: for each a function that moves any of its leaves, and the table in which the runtime finds it. */
import type { Variable } from '../../database/database';
import type { WireHashes } from '../../wire/hash';
import { Leaves, variableHash, variableId } from '../../wire/variables';
import { Body } from '../c/body';
import { comment, hex, when } from '../c/code';
import { LeafMover } from '../marshal/leaves';
import { Unsupported } from '../options/problems';
import { declareObject } from './objects';
import { type Side, sourceComment } from './side';
import { shapeRows } from './variable-shapes';

const MOST_LEAVES = 2 ** 31 - 1;
/** SR_VARIABLE_ROOM on bare metal. */
const ROOM = 320;
/** The watch's two buffers, its parts and the rest of its state, by default as on bare metal. */
export const watchBytes = (buffer = 768, parts = 16): number => 2 * buffer + 12 * parts + 88;
const OPERATIONS = ['srOP_GET', 'srOP_SET', 'srOP_WATCH', 'srOP_RENEW'];

/** Gives the variable's row of the table, and the most bytes of a string behind one of its pointers. */
function addMover(side: Side, hashes: WireHashes, leaves: Leaves, variable: Variable): { row: string; text: number } {
  const { names, types, call, routines, database } = side;
  const { name, type, node, readOnly } = variable;
  const count = leaves.count(node);
  if (count > MOST_LEAVES) throw new Unsupported(`it has more than ${MOST_LEAVES} numbers and pointers`);
  const body = new Body(names.prefix);
  const mover = new LeafMover(routines, leaves, body);
  const [moverName, copy] = [names.global(name, 'leaf'), `${names.prefix}copy_of`];
  const isHost = side.name === 'host';
  const own = isHost ? types.unqualified(type) : type;
  const text = isHost ? `(*(${types.declare(types.pointerTo(own))})${copy})` : name;
  const place = { text, type: own, readOnly: types.has(own, 'const'), volatile: types.has(own, 'volatile') };
  const statements = count > 0 ? mover.move({ id: node, place, records: [], writable: isHost || !readOnly }) : [];
  const missing = when(`SR_MAY_BE_MISSING && !&${name}`, [`srFail(${call}, srERR_UNDEFINED);`, 'return;']);
  if (!isHost) side.declarations.push(...declareObject(types, variable));
  side.served.push([
    sourceComment('The variable', variable),
    ...body.define(`static void ${moverName}(srCall *${call}, int ${mover.how}, srU32 ${mover.leaf}, void *${copy})`, [
      `(void)${call}, (void)${mover.how}, (void)${mover.leaf}, (void)${copy};`,
      ...(isHost ? [] : missing),
      ...statements,
    ]),
  ]);
  const identity = [variableId(variable), variableHash(database, hashes, variable)].map(hex).join(', ');
  return { row: `{${identity}, ${count}UL, ${moverName}}, ${comment(name)}`, text: mover.longestText };
}

export function addVariables(
  side: Side,
  hashes: WireHashes,
  attempt: (variable: Variable, generate: () => void) => void,
): void {
  const { variables, nodes } = side.database;
  if (variables.length === 0) return;
  const leaves = new Leaves(nodes);
  const added: ReturnType<typeof addMover>[] = [];
  const byId = new Map(variables.map((each) => [variableId(each), each]));
  for (const variable of variables) {
    attempt(variable, () => {
      const twin = byId.get(variableId(variable));
      if (twin !== variable) throw new Unsupported(`its name has the same checksum as '${twin?.name}'. Rename one`);
      added.push(addMover(side, hashes, leaves, variable));
    });
  }
  const [all, table] = [side.names.global('captured'), side.names.global('variables')];
  side.served.push([`static const srVariable ${all}[] = {`, ...added.map(({ row }) => row), '};']);
  const text = Math.max(0, ...added.map((each) => each.text));
  side.slots.push({ name: 'variables', amount: { expression: `SR_VARIABLE_ROOM + ${text}`, bytes: ROOM + text } });
  side.variables = table;
  if (side.name === 'host') offerAtHost(side, leaves, all, table);
  else serve(side, all, table);
}

function serve(side: Side, all: string, table: string): void {
  side.served.push([`static srVariables ${table} = {${all}, ${side.database.variables.length}, 0};`]);
  for (const operation of OPERATIONS)
    side.serveOnce(`SR_ID(${operation}, 0)`, `srControlVariables(${side.call}, &${table}, ${operation});`);
  side.staticBytes += watchBytes();
}

function offerAtHost(side: Side, leaves: Leaves, all: string, table: string): void {
  const { names, types, database } = side;
  const { variables, nodes } = database;
  const [shapes, sizes] = [names.global('shapes'), names.global('sizes')];
  side.calling.push([
    `static const srShape ${shapes}[] = {`,
    ...shapeRows(nodes, leaves, variables),
    '};',
    `static const size_t ${sizes}[] = {`,
    ...variables.map(({ type }) => `sizeof(${types.declare(type)}),`),
    '};',
    `static srHostVariables ${table} = {&${side.module}, ${all}, ${shapes}, ${sizes}, ${variables.length}, 0};`,
  ]);
  side.greeting.push(`srOfferAtHost(&${table});`);
}
