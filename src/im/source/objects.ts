/** The variables that `scl_object` publishes. The host has a stand-in for each, whose address means the real one. */
import type { NamedObject } from '../../database/database';
import { objectId } from '../../wire/hash';
import { hex } from '../c/code';
import { type Side, sourceComment } from './side';

function isComplete({ types }: Side, type: number): boolean {
  const bare = types.bare(type);
  if (bare.kind === 'struct' || bare.kind === 'union') return bare.body !== undefined;
  return !(bare.kind === 'basic' && bare.name === 'void');
}

export function addObject(side: Side, object: NamedObject): void {
  const { call, types } = side;
  const { name } = object;
  const bare = types.bare(object.type);
  // The second element tells the host where all the others are.
  const published = bare.kind === 'array' && (bare.length ?? 0) > 1 ? [name, `${name}[1]`] : [name];
  const [id, secondId] = published.map((text) => hex(objectId(text)));
  if (side.name === 'target') {
    for (const text of published) {
      side.controls.push({
        id: `SR_ID(srOP_OBJECT, ${hex(objectId(text))})`,
        lines: [`srPutUnsigned(${call}, (srAddress)&${name}${text === name ? '' : ` + sizeof ${name}[0]`});`],
      });
    }
    return;
  }
  if (!isComplete(side, object.type)) return;
  const type = types.at(object.type);
  const unsized = type.kind === 'array' && type.length === undefined;
  const declaration = unsized ? types.declare(type.type, `${object.name}[1]`) : types.declare(object.type, object.name);
  const alias = side.names.global(object.name, 'alias');
  const elements = secondId ? `sizeof ${name}[0], sizeof ${name} / sizeof ${name}[0]` : '0, 1';
  side.served.push([
    sourceComment('The stand-in for', object),
    `SR_WEAK ${declaration} SR_BLANK;`,
    `static srAlias ${alias} = {&${name}, ${elements}, ${id}, ${secondId ?? 0}, 0, 0, 0};`,
  ]);
  side.greeting.push(`srResolveAlias(&${side.module}, &${alias});`);
}
