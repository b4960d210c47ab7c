import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, it } from 'vitest';
import { readDatabase } from '../../../src/host';
import { connected } from '../../support/connected';
import { buildServingFirmware, startFirmware } from '../../support/firmware';
import { fixture, lines } from '../../support/fixtures';
import { generate } from '../../support/im';
import { runHost, startTarget } from '../../support/make';

const files = fixture('refusals', 'reporting');
const im = generate({ files, options: { target: 'cortex-m-gcc' }, im: { maxPayload: 3000 } });
const database = readDatabase(readFileSync(join(im.directory, 'stride.sidb')));
const firmware = buildServingFirmware(im.directory, [
  '-DSR_CALLBACK_SLOTS=1',
  '-Wno-unknown-pragmas',
  'sources/refusals.c',
]);
const startBoard = async () => (await startFirmware(await firmware)).device;

/** What stands in the parentheses at the end of a cause. */
const detailOf = (line: string) => /^[^(]* \((.*)\)$/.exec(line)?.[1] ?? line;
const STORE = 'Is "size" in bytes?? Write scl_ptr_sized(store.data, "IN", "PRIVATE", MAX, COUNT) for a buffer';

it('a C host says what firmware that is not checked refuses, and why', async () => {
  const { stdout } = await runHost(await im.make('host', ['main.c', 'reporting.c']), await startBoard());
  expect(lines(stdout).map(detailOf)).toEqual([
    '2 3 1 7',
    expect.stringContaining(`'data' is not NULL. ${STORE}`),
    expect.stringContaining("'extra' in 'job' is not NULL. Write scl_ptr_sized(Job.extra, "),
    'runs 2',
    expect.stringContaining(`'return' is not NULL. Write scl_ptr_sized(lend(), "RETURN"`),
    expect.stringContaining("on_job: 'item' is not NULL. Write scl_ptr_sized(on_job.item, "),
    "'value' is -5000000000, and on the target it has 32 bits",
    "'text' came back with no terminator within 4",
    "'return' came back with a count outside 0 to 8",
    "'hooked' is function number 2 of its kind, and the limit is 1 or less",
    "'block' has a count of 1500, from the target's pool",
    "'data' brings the payload to 3503 bytes or more, and the limit is 3000",
    "'data' has a count of -1, and the limit is 4000",
  ]);
});

it('the host library says the same', async () => {
  const { value, failure } = await connected(database, await startBoard());
  const why = async (...call: Parameters<typeof failure>) => detailOf(await failure(...call));
  const handle = () => ({ return: 7 });
  expect([
    await value('store', { data: null, size: 2 }),
    await value('submit', { job: { id: 3 } }),
    await value('lend', { really: 0 }),
    await value('each_job', { handle, really: 0 }),
  ]).toEqual([2, 3, 'NULL', 7]);
  expect(await failure('store', { data: [1], size: 1 })).toContain(
    `'data' is undecided, so it takes only null, not an array. ${STORE}`,
  );
  expect(await failure('submit', { job: { extra: '0x20' } })).toMatch(
    /^'job.extra' is undecided.*"0x20".*\(Job.extra, /,
  );
  expect(await value('runs')).toBe(2);
  expect(await why('lend', { really: 1 })).toMatch(/^'return' is not NULL. Write scl_ptr_sized\(lend\(\), /);
  expect(await why('each_job', { handle, really: 1 })).toMatch(/^on_job: 'item' is not NULL. Write /);
  expect(await why('label')).toBe("'text' came back with no terminator within 4");
  expect(await why('samples')).toBe("'return' came back with a count outside 0 to 8");
  await value('hook', { hooked: () => {} });
  expect(await why('hook', { hooked: () => {} })).toMatch(/^'hooked' is function number 2 .* 1 or less/);
  expect(await why('donate', { block: new Uint8Array(1500) })).toMatch(/^'block' has a count of 1500/);
  expect(await why('pour', { data: new Uint8Array(3500) })).toMatch(/^'data' has a count of 3500.*payload is 3000$/);
});

it('a checked target adds the value that came back', async () => {
  const { failure } = await connected(database, (await startTarget(await im.make('target', ['refusals.c']))).device);
  expect(detailOf(await failure('samples'))).toBe("'return' has a count of 9, and the limit is 8");
  expect(detailOf(await failure('label'))).toBe(`'text' starts "xxxx", and has no terminator within 4`);
});

it('a host that takes the pointer for opaque, as version 1 does, is not served', async () => {
  const nodes = database.nodes.map((node) => ({ ...node, undecided: undefined }));
  await expect(connected({ ...database, nodes }, await startBoard())).rejects.toMatchObject({
    differences: ['store', 'submit', 'lend', 'on_job'],
  });
});
