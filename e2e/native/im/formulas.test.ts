/** Counts that are expressions, and arrays that end with NULL or zero. */
import { expect, it, onTestFinished } from 'vitest';
import { connected } from '../../support/connected';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, runPair, startTarget } from '../../support/make';

const files = fixture('formulas');
const im = generate({ files });
const direct = im.direct(['impl.c', 'user.c']);
const target = await im.make('target', ['impl.c']);

it('prints what the program prints when linked directly', async () => {
  expect(await runPair(target, await im.make('host', ['user.c']))).toBe(await direct);
});

it('does so with a Cortex-M4', async () => {
  const board = generate({ files, options: { target: 'cortex-m-gcc' } });
  const { device } = await startFirmware(await buildServingFirmware(board.directory, ['sources/impl.c']));
  const { stdout, stderr } = await runHost(await board.make('host', ['user.c']), device);
  expect(stdout + stderr).toBe(await direct);
});

it('fails a call whose count has no value, unless its pointer is NULL', async () => {
  const printed = lines(await runPair(target, await im.make('host', ['faults.c'])));
  const failing = ['stamp', 'work', 'work', 'work', 'bits_total', 'motto', 'take', 'copy', 'run'];
  expect(printed.map((line) => line.split(':')[0])).toEqual([...failing.map((name) => `${name} count`), '-1']);
  expect(printed[1]).toContain('overflows');
  expect(printed[8]).toContain('has no NULL or zero within 4 elements');
});

it('serves the host library, which fills in a count that follows from the elements', async () => {
  const running = await startTarget(target);
  onTestFinished(async () => void (await running.stop()));
  const { target: host, value, failure } = await connected(im.database, running.device);
  expect(await host.call('stamp', { len: 2 })).toMatchObject({ out: { text: { hex: '232300' } } });
  expect(await host.call('take', { last: 3 })).toMatchObject({ out: { values: [7, 8] } });
  expect(await host.call('copy', { begin: [4, 5] })).toMatchObject({ out: { out: [4, 5, -1] } });
  expect(await value('span_tail', { span: { begin: [1, 2, 3] } })).toEqual({ begin: [2, 3], end: 2 });
  expect(await value('bits_total', { words: [1, 2], bits: 40 })).toBe(3);
  expect(await failure('bits_total', { words: [1, 2], bits: 8 })).toContain("'(bits + 32 - 1) / 32' is 1");
  expect(await failure('work', { data: [1], a: 2 ** 32, b: 2 ** 32, c: 1, by: 1 })).toContain('overflows');
  expect(await host.call('cursor_put', { cursor: { next: '...', codes: [111, 107] } })).toMatchObject({
    return: 1,
    out: { cursor: { next: { $value: { hex: '2e' } } } },
  });
  const image = { shape: { rows: 1, columns: 2 }, cells: [0, 0] };
  expect(await host.call('image_fill', { image, value: 7 })).toMatchObject({
    out: { image: { cells: { hex: '0707' } } },
  });
  expect(await host.call('find', { begin: 'abcd', wanted: 99 })).toMatchObject({ return: { '@': '$begin[2]' } });

  expect([await value('run', { argv: ['ab', 'c'] }), await value('run', { argv: [] })]).toEqual([21, 0]);
  expect(await value('names')).toEqual(['red', '', 'blue']);
  expect(await host.call('primes', {})).toMatchObject({ out: { out: [2, 3, 257] } });
  expect(await host.call('negate', { values: [1, 2] })).toMatchObject({ out: { values: [-1, -2] } });
  expect(await value('each_row', { visit: ({ row }) => ({ return: row.length }) })).toBe(3);
  expect(await failure('run', { argv: ['a', null] })).toContain("'argv[1]' would end the array");
  expect(await failure('run', { argv: [...'abcd'] })).toContain('room for 3 and the terminator');
});
