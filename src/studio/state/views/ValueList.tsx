import './live.css';
import type { ReactElement } from 'react';
import { fieldsOf } from '../../../host/core/description';
import { AT, brief, isRecord, type Json, type Values } from '../../../host/core/json';
import type { Member, PayloadNode } from '../../../scl/language/payload';
import { useCatalog } from '../connection';

const ONE_LINE = 48;
const MOST_LINES = 200;
const MOST_CHARACTERS = 4000;

export const clipped = (text: string, most = MOST_CHARACTERS): string =>
  text.length > most ? `${text.slice(0, most)}…` : text;

/** JSON does not tell a whole-numbered float from an integer, so its type is looked up by its path. */
function isFloat(nodes: readonly PayloadNode[], members: readonly Member[], [name, ...rest]: string[]): boolean {
  const field = fieldsOf(nodes, members).find((each) => each.name === name);
  let node = field && nodes[field.type];
  while (node && 'element' in node) node = nodes[node.element];
  return node && 'members' in node ? isFloat(nodes, node.members, rest) : node?.kind === 'float';
}

function aside(value: Json, isReal: boolean): string {
  if (typeof value === 'number')
    return Number.isInteger(value) && value > 9 && !isReal ? `0x${value.toString(16)}` : '';
  const pairs =
    isRecord(value) && typeof value.hex === 'string' ? value.hex.slice(0, MOST_CHARACTERS).match(/../g) : undefined;
  return (
    pairs
      ?.map((pair) => (pair >= '20' && pair < '7f' ? String.fromCharCode(Number.parseInt(pair, 16)) : '·'))
      .join('') ?? ''
  );
}

/** Opens a value that is too long for a line into its members. */
function linesOf(path: string, value: Json): [string, Json][] {
  const isNested = Array.isArray(value) ? value.some(isRecord) : isRecord(value) && !('hex' in value || AT in value);
  if (!isNested || brief(value).length <= ONE_LINE) return [[path, value]];
  return Object.entries(value as Values).flatMap(([key, each]) =>
    linesOf(Array.isArray(value) ? `${path}[${key}]` : `${path}.${key}`, each),
  );
}

/** Values from a target, by name. `members` has their types. */
export function ValueList({ values, members }: { values: Values; members: readonly Member[] }): ReactElement | null {
  const nodes = useCatalog().catalog?.nodes ?? [];
  const lines = Object.entries(values).flatMap(([name, value]) => linesOf(name, value));
  if (lines.length === 0) return null;
  return (
    <dl className="live-values code">
      {lines.slice(0, MOST_LINES).map(([path, value]) => (
        <div key={path}>
          <dt>{path}</dt>
          <dd>
            <span>{clipped(brief(value))}</span>{' '}
            <span className="muted">
              {aside(value, isFloat(nodes, members, path.replace(/\[\d+\]|\.\*/g, '').split('.')))}
            </span>
          </dd>
        </div>
      ))}
      {lines.length > MOST_LINES && (
        <div>
          <dt>…</dt>
          <dd>{lines.length - MOST_LINES} more</dd>
        </div>
      )}
    </dl>
  );
}
