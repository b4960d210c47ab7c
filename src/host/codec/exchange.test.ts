import { describe, expect, it } from 'vitest';
import { databaseOf } from '../../database/testing/sketch';
import { Catalog } from '../core/catalog';
import { CallError } from '../core/errors';
import { parseJson, toHex } from '../core/json';
import { Reader, Writer } from './bytes';
import { Exchange } from './exchange';

const catalog = new Catalog(
  databaseOf(
    `#include <stdint.h>
    #define LIMIT 12
    typedef enum { READ = 1, WRITE = 2 } Access;
    typedef struct { unsigned level : 3; int pins[2]; char name[4]; struct { short x; }; } Config;
    scl_string(Config.name, 4)
    void numbers(int8_t small, uint64_t big, int64_t low, float real, _Bool flag);
    void constants(Access access, int axle);
    scl_values(constants.axle, 1, LIMIT)
    void configure(const Config *config);
    void put(const uint8_t *data, uint8_t length);
    scl_ptr_sized(put.data, "IN", "PRIVATE", 300, length)
    int get(void *data, int room);
    scl_ptr_sized(get.data, "OUT", "PRIVATE", 8, room, return)
    typedef struct { int kind; union { int count; float level; } as; } Reading;
    scl_union(Reading, as, kind)
    void report(Reading reading);
    typedef union { struct { char pad; int type; } head; struct { short pad; int tag; int x; } move; } Event;
    scl_union(Event, head.type)
    scl_union_activate(Event, head, 0)
    scl_union_activate(Event, move, 5, 6)
    void post(Event event);
    typedef struct { short used; int stops[1]; } Route;
    scl_conform(Route, used, 3)
    void go(Route *route);
    typedef struct { unsigned bytes; } Frame;
    scl_struct_sized(Frame, bytes, 16)
    void emit(Frame *frame);
    typedef struct Link { struct Link *next; } Link;
    scl_ptr(Link.next, "IN", "PRIVATE")
    void follow(Link *link, int **indirect, void *handle);
    scl_object(console, int)
    scl_object(hook, int)
    ${'numbers constants configure put get report post go emit follow'.replace(/\w+ ?/g, 'scl_function($&)\n')}`,
    { target: 'x86' },
  ),
);
const context = { catalog, pointerSize: 4, objects: new Map([['console', 0x2000n]]), slotOf: () => 0 };

function sent(name: string, args) {
  const writer = new Writer();
  new Exchange(context, catalog.find(name)).writeCommand(writer, args);
  return writer.bytes;
}
const arrived = (name: string, args) =>
  new Exchange(context, catalog.find(name)).readCommand(new Reader(sent(name, args)));

const NUMBERS = { small: 0, big: 0, low: 0, real: 0, flag: false };
const LINKS = { link: null, indirect: null, handle: null };
const chain = (length: number) => (length === 0 ? null : { next: chain(length - 1) });

describe('values', () => {
  it('keeps 64-bit integers exact, also in JSON text', () => {
    const args = parseJson(
      '{"small": -128, "big": 18446744073709551615, "low": -9223372036854775808, "real": 0.1, "flag": 1}',
    );
    expect(toHex(sent('numbers', args))).toBe(`80${'ffffffffffffffffff01'.repeat(2)}cdcccc3d01`);
    expect(arrived('numbers', args)).toEqual({
      small: -128,
      big: '18446744073709551615',
      low: '-9223372036854775808',
      real: 0.1,
      flag: true,
    });
  });

  it.each([
    [
      'numbers',
      { ...NUMBERS, small: "'A'", big: 5n, low: '-0x10', real: '-Infinity' },
      { small: 65, big: 5, low: -16, real: '-Infinity' },
    ],
    ['numbers', { ...NUMBERS, small: 'LIMIT', real: '-0' }, { small: 12, real: '-0' }],
    ['constants', { access: 2, axle: 12 }, { access: 'WRITE', axle: 'LIMIT' }],
    ['constants', { access: 'READ | WRITE', axle: 1 }, { access: 3 }],
    ['configure', { config: { pins: [7], name: 'é', x: 3 } }, { config: { level: 0, pins: [7, 0], name: 'é', x: 3 } }],
    ['configure', { config: { name: { hex: 'ff' } } }, { config: { name: { hex: 'ff' } } }],
    ['put', { data: 'hi' }, { data: { hex: '6869' }, length: 2 }],
    ['put', { data: { hex: '0x0A 0b' } }, { data: { hex: '0a0b' } }],
    ['put', { data: [1, '0xff'], length: 2 }, { data: { hex: '01ff' } }],
    ['get', { room: 4 }, { data: 'OUT', room: 4 }],
    ['report', { reading: { as: { level: 1.5 } } }, { reading: { kind: 1, as: { level: 1.5 } } }],
    ['post', { event: { move: { tag: 6, x: 2 } } }, { event: { move: { tag: 6, x: 2 } } }],
    ['post', { event: { move: { x: 2 } } }, { event: { move: { tag: 5 } } }],
    ['post', { event: { head: { type: 9 } } }, { event: { head: { type: 9 } } }],
    ['go', { route: { stops: [4, 5] } }, { route: { used: 2, stops: [4, 5] } }],
    ['emit', { frame: { $extra: 'abc' } }, { frame: { bytes: 7, $extra: { hex: '616263' } } }],
    [
      'follow',
      { link: chain(2), indirect: { '*': null }, handle: '&console' },
      { link: chain(2), indirect: { '*': null }, handle: '&console' },
    ],
    ['follow', { link: null, indirect: 4, handle: -1 }, { link: null, indirect: 4, handle: '0xffffffff' }],
  ])('%s takes %o', (name, args, expected) => expect(arrived(name, args)).toMatchObject(expected));

  it.each([
    ['numbers', { ...NUMBERS, small: 128 }, "'small' takes -128 to 127, not 128."],
    ['numbers', { ...NUMBERS, big: -1 }, "'big' takes 0 to 18446744073709551615, not -1."],
    ['numbers', { ...NUMBERS, big: 2 ** 60 }, "'big' is too large to be exact"],
    ['numbers', { ...NUMBERS, low: 1.5 }, "'low' takes an integer, not 1.5."],
    ['numbers', { ...NUMBERS, low: '010' }, "'low' takes an integer"],
    ['numbers', { ...NUMBERS, real: 1e39 }, "'real' is a float, which cannot hold 1e+39."],
    ['numbers', { ...NUMBERS, flag: undefined }, "'flag' is missing."],
    ['numbers', { ...NUMBERS, smal: 1 }, "'smal' is not a parameter of numbers. The nearest is 'small'."],
    ['constants', { access: 'READ', axle: 2 }, "'axle' takes one of 1, LIMIT, not 2. [VAL-5]"],
    ['constants', { access: 'RAED', axle: 1 }, "The nearest is 'READ'."],
    ['configure', { config: { level: 8 } }, "'config.level' takes 0 to 7, not 8."],
    ['configure', { config: { pins: [1, 'x'] } }, "'config.pins[1]' takes an integer"],
    ['configure', { config: { pins: [1, 2, 3] } }, "'config.pins' has 3 elements, and there is room for 2."],
    ['configure', { config: { name: 'éé' } }, "'config.name' is 4 long"],
    ['numbers', { ...NUMBERS, real: parseJson('1e999') }, "'real' is a float, which cannot hold 1e999."],
    ['configure', { config: { name: '\ud800' } }, "'config.name' has half of a surrogate pair"],
    ['configure', { config: { name: 'a\0' } }, "'config.name' is a string, so it cannot hold a zero."],
    ['configure', parseJson('{"config": {"__proto__": 1}}'), "'config.__proto__' is not a member."],
    ['configure', {}, "'config' is missing."],
    ['put', { data: 'abc', length: 2 }, "'data' has 3 elements, but 'length' is 2."],
    ['put', { data: 'a'.repeat(256) }, "'data' needs 'length' to be 256"],
    ['put', { data: { hex: 'abc' } }, "'data' takes pairs of hex digits"],
    ['get', { room: 9 }, "'data' has room for 0 to 8 elements, but 'room' is 9."],
    [
      'report',
      { reading: { kind: 0, as: { level: 1 } } },
      "'reading.as' was given 'level', but 'kind' selects 'count'.",
    ],
    ['post', { event: { head: { type: 5 } } }, "'event' was given 'head', but 'type' selects 'move'."],
    ['go', { route: { stops: [1, 2, 3, 4] } }, "'route.stops' has 4 elements"],
    ['emit', { frame: { bytes: 17 } }, "'frame.bytes' takes 4 to 16, not 17."],
    ['follow', { ...LINKS, link: chain(65) }, 'is linked more than 64 deep.'],
    ['follow', { ...LINKS, handle: '0x100000000' }, "'handle' takes an address of 32 bits"],
    ['follow', { ...LINKS, handle: '&consol' }, "The nearest is 'console'."],
  ])('%s refuses, by name: %#', (name, args, message) => expect(() => sent(name, args)).toThrow(message));
});

describe('answers', () => {
  function answered(answer) {
    const [owner, user] = [1, 2].map(() => new Exchange(context, catalog.find('get')));
    const [command, response] = [new Writer(), new Writer()];
    user.writeCommand(command, { room: 4 });
    owner.readCommand(new Reader(command.bytes));
    owner.writeResponse(response, answer);
    return user.readResponse(new Reader(response.bytes));
  }

  it('take the count from the data', () =>
    expect(answered({ out: { data: 'ab' } })).toEqual({ return: 2, out: { data: { hex: '6162' } } }));
  it('bring nothing with an error code', () =>
    expect(answered({ return: -5 })).toEqual({ return: -5, out: { data: { hex: '' } } }));
  it('stay within the room', () => expect(() => answered({ out: { data: 'abcde' } })).toThrow("'data' has 5 elements"));
  it('need a return value', () => expect(() => answered({})).toThrow("'return' is missing."));
});

it('reads any bytes as a value or as a failed call', () => {
  let [state, read] = [1, 0];
  const random = () => {
    state = (Math.imul(state, 1664525) + 1013904223) >>> 0;
    return state >>> 24;
  };
  for (let round = 0; round < 5000; round++) {
    const bytes = Uint8Array.from({ length: random() % 9 }, () => (random() % 2 ? random() % 3 : random()));
    try {
      new Exchange(context, catalog.entries[round % catalog.entries.length]).readCommand(new Reader(bytes));
      read++;
    } catch (error) {
      expect(error).toBeInstanceOf(CallError);
    }
  }
  expect(read).toBeGreaterThan(50);
});

it('works out which double a target with narrow ones refused', () => {
  const narrow = new Catalog(databaseOf('void f(long n, double a, double b);\nscl_function(f)', { target: 'avr' }));
  const exchange = new Exchange({ ...context, catalog: narrow }, narrow.find('f'));
  exchange.writeCommand(new Writer(), { n: 70000, a: 'Infinity', b: -1e39 });
  expect(`${exchange.explain(new CallError('TOO_WIDE'))}`).toContain(
    "('b' is -1e+39, and on the target it has 32 bits)",
  );
});

it('refuses a named object that has no address', () => {
  const exchange = new Exchange({ ...context, objects: new Map([['hook', 0n]]) }, catalog.find('follow'));
  expect(() => exchange.writeCommand(new Writer(), { link: null, indirect: null, handle: '&hook' })).toThrow(
    "'handle' cannot take 'hook', which is declared weak and defined nowhere",
  );
});

it('refuses to fill in a struct that doubles 40 times', () => {
  const types = Array.from({ length: 40 }, (_, index) => `typedef struct { T${index} a, b; } T${index + 1};`);
  const deep = new Catalog(
    databaseOf(`typedef char T0;\n${types.join('\n')}\nvoid f(T40 top);\nscl_function(f)`, { target: 'x86-64' }),
  );
  const exchange = new Exchange({ ...context, catalog: deep }, deep.find('f'));
  expect(() => exchange.writeCommand(new Writer(), { top: {} })).toThrow("'top' is too large");
});
