/** What the bodies in testing/bodies should give, most of them against their names. These labels are model-labelled. */
import { readFileSync } from 'node:fs';
import { expect, it } from 'vitest';
import { appliedPragmas, isConfident, siteLabel } from '.';
import { sketchOf, suggestFor } from './testing/sketch';

const read = (name: string) => readFileSync(new URL(`testing/bodies/${name}`, import.meta.url), 'utf8');
const source = read('impl.c');
const { suggestions, leftOut, model } = suggestFor(
  read('api.h'),
  {},
  { 'src/impl.c': source.replace('"api.h"', '"../api.h"') },
);

it.each([
  ['get_sum', 'sized(data, IN, 1024, len)'],
  ['write_zeros', 'sized(data, OUT, 1024, len)'],
  ['read_some', 'sized(data, INOUT, 1024, len)'],
  ['flip', 'sized(out, INOUT, 1024, len)'],
  ['maybe_get', 'ptr(out, INOUT)'],
  ['point_get', 'ptr(point, OUT)'],
  ['point_set_x', 'ptr(point, INOUT)'],
  ['point_sum', 'sized(point, IN, 128, n)'],
  ['fill_tile', 'sized(tile, OUT, 12)'],
  ['pick', '?table'],
  ['whole_blocks', 'sized(data, INOUT, 1024, length)'],
  ['terminate', 'sized(text, INOUT, 1024, len + 1)'],
  ['clear_grid', 'sized(cells, INOUT, 1024, len * rows)'],
  ['scale_words', 'sized(words, IN, 256, bytes / 4)'],
  ['scale_through', 'sized(words, IN, 256, bytes / 4)'],
  ['mask_count', 'sized(mask, IN, 1024, (bits + 7) / 8)'],
  ['plane_clear', 'sized(cells, INOUT, 512, extent->x * extent->y)'],
  ['range_sum', 'sized(begin, IN, 256, end - begin)'],
  ['range_product', 'sized(begin, IN, 512, end - begin)'],
  ['range_spaces', 'sized(first, IN, 1024, last - first)'],
  ['bus_send', '?data'],
  ['bus_relay', '?data'],
  ['bus_write', '?data'],
  ['words_total', 'sized(words, IN, 32, TERMINATED) string(words[], 256)'],
  ['pairs_total', '?pairs'],
  ['codes_total', '?codes'],
  ['label_get', 'ptr(text, OUT) ptr(length, OUT) sized(*text, RETURN, 1024, *length + 1)'],
  ['label_peek', '?text ptr(length, OUT)'],
  ['second_count', 'sized(data, IN, 1024, take)'],
  ['shout', 'string(message, 256)'],
  ['take_name', '?name ptr(len, OUT)'],
  ['ignore', 'opaque(key)'],
  ['tray_attach', 'sized(cells, INOUT, SHARED, 1048576, size)'],
  ['remember', 'string(name, 1048576) ptr(name, IN, SHARED)'],
  ['release', '?text'],
  ['uart_send', 'sized(data, IN, SHARED, 1048576, len)'],
  ['Uart', 'opaque(Uart *) object(console, Uart) object(ports, Uart, 3)'],
  ['Timer', 'opaque(Timer *) object(watchdog, Timer)'],
  ['send_dma', 'sized(data, IN, 1024, len)'],
  ['duplicate', 'string(text, 256) ptr(duplicate(), RETURN, MALLOC) string(duplicate(), 1024)'],
  [
    'skip_spaces',
    'string(text, 1048576) ptr(text, IN, TRACKED) string(skip_spaces(), 256) ptr(skip_spaces(), RETURN, TRACKED)',
  ],
  ['version', 'string(version(), 256)'],
  [
    'parse_number',
    'string(text, 1048576) ptr(text, IN, TRACKED) ptr(end, OUT) string(*end, 256) ptr(*end, RETURN, TRACKED)',
  ],
  ['leftmost', 'ptr(a, INOUT, TRACKED) ptr(b, INOUT, TRACKED) ptr(leftmost(), RETURN, TRACKED)'],
  ['Report', 'ptr(Report *, INOUT, SHARED)'],
  ['Job', 'sized(data, IN, 256, amount) sized(copy, INOUT, 256, amount)'],
  ['Cursor', 'ptr(Cursor *, INOUT, SHARED) opaque(at)'],
  ['store_ctx', 'opaque(heap) opaque(check) flist(notify, store_ctx_notify_callback)'],
])('%s: %s', (name, expected) => {
  const own = suggestions.filter(({ owner }) => owner === name);
  expect(sketchOf(own, name)).toBe(expected);
});

it('cites the lines that show it, in the text and as data', () => {
  const [{ reason, sites }] = suggestions.filter(({ target }) => target === 'flip.out');
  const line = source.split('\n').findIndex((text) => text.includes('^= 0xFF')) + 1;
  expect(sites).toEqual([{ file: 'src/impl.c', line }]);
  expect(reason).toContain(`It is read at ${siteLabel(sites[0])} before it is written.`);
});

it('spells a limit that is not certain', () => {
  const reasonFor = (name: string) => suggestions.find(({ target }) => target === name)?.reason;
  expect(reasonFor('bus_send.data')).toContain('2 * size bytes');
});

it('marks each open pointer as undecided, and the compiler warns of it', () => {
  const open = suggestions.filter((each) => !isConfident(each));
  expect(open.map((each) => appliedPragmas(each).join().split(',')[0])).toEqual(
    open.map(({ target }) => `scl_undecided(${target}`),
  );
  expect(model.diagnostics.find(({ message }) => message.includes("'bus_send.data'"))?.code).toBe('DEF-6');
});

it('leaves out a function that no source defines', () => {
  expect(leftOut).toMatchObject([
    {
      declaration: { name: 'defined_nowhere' },
      cause: expect.stringContaining('No source'),
      sites: [{ file: 'src/impl.c' }],
    },
  ]);
});

it('leaves out what would stop a board, and on a PC does not', () => {
  const header = `void panic(void), give_up(int code), check(int code), await_ready(void);
    void SysTick_Handler(void), TIM2_IRQHandler(void), Key_Handler(void);
    __attribute__((interrupt)) void on_timer(void);`;
  const leftOutOn = (target: string) =>
    suggestFor(header, { target }, { 'stops.c': read('stops.c') }).leftOut.map(({ declaration }) => declaration.name);
  expect(leftOutOn('cortex-m-gcc')).toEqual(['panic', 'give_up', 'SysTick_Handler', 'TIM2_IRQHandler', 'on_timer']);
  expect(leftOutOn('x86-64')).toEqual([]);
});

it('leaves out a function whose definition has parameters that its declaration lacks', () => {
  const { leftOut } = suggestFor('void check(), await_ready();', {}, { 'stops.c': read('stops.c') });
  expect(leftOut.map(({ cause }) => cause)).toEqual([
    'Its declaration has no parameters, but its definition at stops.c:20 has.',
  ]);
});

it('captures once a function that a macro gives the name of another', () => {
  const { functions, leftOut } = suggestFor('void put(int c), put_fast(int c);\n#define put put_fast');
  expect([functions.map(({ declaration }) => declaration.name), leftOut.map(({ cause }) => cause)]).toEqual([
    ['put_fast'],
    ["A macro makes its name mean 'put_fast'."],
  ]);
});
