import { expect, it } from 'vitest';
import { randomProgram } from '../../../../../e2e/support/random/program';
import { build, databaseOf } from '../../../../database/testing/sketch';
import { Reader, Writer } from '../../../../host/codec/bytes';
import { Exchange } from '../../../../host/codec/exchange';
import { Catalog } from '../../../../host/core/catalog';
import { answerForm, commandForm } from './model';

const catalog = new Catalog(
  databaseOf(`typedef enum { COUNT, LEVEL } Kind;
    typedef union { int *count; float *level; } Value;
    scl_ptr(Value.count, "OUT", "PRIVATE")
    scl_ptr(Value.level, "OUT", "PRIVATE")
    void ask(Value value, Kind kind, const short *wave, int length);
    scl_function(ask)
    scl_union(ask.value, kind)
    scl_ptr_sized(ask.wave, "IN", "PRIVATE", 8, length)`),
);
const ask = catalog.find('ask');

it('follows a discriminant that comes later, and leaves a count to the data', () => {
  const { rows, value } = commandForm(catalog, ask, { 'kind#': 'LEVEL', 'wave#': '1, 0x2' });
  expect(rows.map(({ path }) => path)).toEqual(['value', 'value.level', 'kind', 'wave', 'length']);
  expect(value).toEqual({ value: { level: 'OUT' }, kind: 'LEVEL', wave: [1, '0x2'] });
});

it('reads a discriminant as the codec does', () => {
  const paths = (kind) => commandForm(catalog, ask, { 'kind#': kind }).rows.map(({ path }) => path);
  expect(paths('COUNT | LEVEL')).toContain('value.level');
  expect(paths('COUNT | ')).toEqual(['value', 'kind', 'wave', 'length']);
});

it("takes an answer's discriminant from the call", () => {
  const { value } = answerForm(catalog, ask, { 'value.level#': '2.5' }, { value: { level: 'OUT' }, kind: 'LEVEL' });
  expect(value).toEqual({ out: { value: { level: 2.5 } } });
});

it.each([1, 2, 3, 4])(
  'opens with a command and an answer that can be sent, for random interfaces of seed %i',
  (seed) => {
    const random = new Catalog(build({ 'random.h': randomProgram(seed, 25, 1)['random.h'] }).database);
    const context = { catalog: random, pointerSize: 4, objects: new Map(), slotOf: () => 0 };
    const refused = random.entries.flatMap((entry) => {
      try {
        const [command, owner] = [new Writer(), new Exchange(context, entry)];
        new Exchange(context, entry).writeCommand(command, commandForm(random, entry, {}).value);
        const args = owner.readCommand(new Reader(command.bytes));
        owner.writeResponse(new Writer(), answerForm(random, entry, {}, args).value);
        return [];
      } catch (error) {
        return [`${entry.name}: ${error.message}`];
      }
    });
    expect(refused).toEqual([]);
  },
);
