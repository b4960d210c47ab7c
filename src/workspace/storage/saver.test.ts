import 'fake-indexeddb/auto';
import { readFileSync } from 'node:fs';
import fc from 'fast-check';
import { openDB } from 'idb';
import { expect, it, vi } from 'vitest';
import { filesOf, textsOf, workspaceOf } from '../testing/workspaces';
import { applyChange, changedFiles, type WorkspaceChange } from '../workspace';
import { DATABASE_NAME } from './database';
import { PACKS_DATABASE, readPack } from './packs';
import { deleteWorkspace, notStored, readWorkspace, type Stored, writeWorkspace } from './records';
import { Saver } from './saver';

const fixture = JSON.parse(readFileSync(new URL('../fixtures/stored-1.json', import.meta.url), 'utf8'));
const [second] = JSON.parse(readFileSync(new URL('../fixtures/stored-2.json', import.meta.url), 'utf8')).workspaces;

// Every test here starts from a database as version 1 left it.
const old = await openDB(DATABASE_NAME, fixture.databaseVersion, {
  upgrade(database) {
    const bytesIn = (value) => (typeof value === 'string' ? Uint8Array.from(Buffer.from(value, 'latin1')) : value);
    const workspaces = database.createObjectStore('workspaces', { keyPath: 'id' });
    const files = database.createObjectStore('files', { keyPath: ['workspace', 'path'] });
    files.createIndex('revision', ['workspace', 'revision', 'path']);
    database.createObjectStore('folders', { keyPath: 'workspace' });
    for (const record of [...fixture.workspaces, second]) void workspaces.put(record);
    for (const file of fixture.files)
      void files.put({ ...file, bytes: bytesIn(file.bytes), original: bytesIn(file.original) });
  },
});
old.close();

const load = async (id: string) => (await readWorkspace(notStored(workspaceOf({}, { id })))) as Stored;

let count = 0;
async function store(texts: Record<string, string>) {
  const workspace = workspaceOf(texts, { id: `w${count++}` });
  await writeWorkspace(notStored(workspace), workspace);
  return workspace.id;
}

async function openTab(id: string) {
  const stored = await load(id);
  const tab = {
    workspace: stored.workspace,
    states: [] as string[],
    clashes: [] as string[],
    change(change: WorkspaceChange) {
      tab.workspace = applyChange(tab.workspace, change);
      return tab.saver.save();
    },
    saver: new Saver(stored, {
      current: () => tab.workspace,
      receive(workspace, clashes) {
        tab.workspace = workspace;
        tab.clashes.push(...clashes);
      },
      onState: ({ kind }) => tab.states.push(kind),
      onWritten() {},
    }),
  };
  return tab;
}

it('opens a workspace that version 1 stored', async () => {
  const { workspace } = await load('pump');
  expect(workspace).toMatchObject({ name: 'Pump', topLevel: ['inc/pump.h'], settings: fixture.workspaces[0].settings });
  expect([...(workspace.files.get('inc/units.h') ?? [])]).toContain(0xb0);
  expect(changedFiles(workspace)).toEqual([
    { path: 'inc/pump.h', state: 'changed' },
    { path: 'new.h', state: 'new' },
    { path: 'old.h', state: 'deleted' },
  ]);
});

it('opens one of version 2', async () => {
  expect((await load(second.id)).workspace.settings).toEqual(second.settings);
});

it('stores all of a change or none of it', async () => {
  const tab = await openTab(await store({ 'a.h': 'a' }));
  const write = filesOf(Object.fromEntries(Array.from({ length: 250 }, (_, n) => [`${n}.h`, `${n}`])));
  await tab.change({ write: new Map([...write, ['unstorable.h', (() => {}) as never]]) });
  expect(tab.states).toEqual(['saving', 'failed']);
  expect(textsOf((await load(tab.workspace.id)).workspace.files)).toEqual({ 'a.h': 'a' });

  const other = await openTab(tab.workspace.id);
  await tab.change({ remove: ['unstorable.h'] });
  await other.saver.refresh();
  expect(tab.states.at(-1)).toBe('saved');
  expect((await load(tab.workspace.id)).workspace.files.size).toBe(251);
  expect(other.workspace.files.size).toBe(251);
});

it('joins the settings of two tabs, and tells the later one of a clash', async () => {
  const id = await store({ 'a.h': '', 'b.h': '' });
  const [first, second] = [await openTab(id), await openTab(id)];
  const { settings } = first.workspace;
  await first.change({
    topLevel: ['a.h'],
    settings: { ...settings, compile: { ...settings.compile, defines: ['A'], target: 'avr' } },
  });
  await second.change({
    topLevel: ['b.h'],
    settings: { ...settings, compile: { ...settings.compile, defines: ['B'], target: 'x86' } },
  });
  expect((await load(id)).workspace).toMatchObject({
    topLevel: ['a.h', 'b.h'],
    settings: { compile: { defines: ['A', 'B'], target: 'avr' } },
  });
  expect(second.clashes).toEqual([`Another tab set 'target' at the same time, so it is "avr", not "x86".`]);
});

it('keeps every edit of three tabs, however they interleave', async () => {
  const step = fc.record({
    tab: fc.nat(2),
    file: fc.constantFrom('a.h', 'b.h'),
    next: fc.constantFrom('go', 'wait', 'refresh'),
  });
  const property = fc.asyncProperty(fc.array(step, { minLength: 3, maxLength: 14 }), async (steps) => {
    const id = await store({ 'a.h': '', 'b.h': '' });
    const tabs = [await openTab(id), await openTab(id), await openTab(id)];
    for (const [n, { tab, file, next }] of steps.entries()) {
      const saving = tabs[tab].change({
        write: filesOf({ [file]: `${textsOf(tabs[tab].workspace.files)[file]}<${n}>` }),
      });
      if (next === 'wait') await saving;
      if (next === 'refresh') await tabs[(tab + 1) % 3].saver.refresh();
    }
    await Promise.all(tabs.map(({ saver }) => saver.save()));
    await Promise.all(tabs.map(({ saver }) => saver.refresh()));
    const texts = textsOf((await load(id)).workspace.files);
    for (const n of steps.keys()) expect(Object.values(texts).join()).toContain(`<${n}>`);
    for (const tab of tabs) expect(textsOf(tab.workspace.files)).toEqual(texts);
  });
  await fc.assert(property, { seed: 1, numRuns: 40 });
});

async function storeLarge() {
  const names = Array.from({ length: 600 }, (_, n) => `${n}.h`);
  const tab = await openTab(await store({}));
  const write = filesOf(Object.fromEntries(names.map((name) => [name, name === '5.h' ? '' : `/* ${name} */`])));
  const originals = new Map([...write].slice(1));
  await tab.change({
    write: new Map([...write, ...filesOf({ '1.h': 'changed' })]),
    originals,
    topLevel: ['2.h', '3.h'],
  });
  await expect.poll(() => readPack(tab.workspace.id), { timeout: 20_000 }).toBeDefined();
  return tab;
}

it('opens a large workspace from its pack and what was stored since', async () => {
  const tab = await storeLarge();
  await tab.change({ write: filesOf({ '4.h': 'later', 'new.h': '' }), remove: ['2.h'], name: 'Renamed' });
  const { workspace, packed } = await load(tab.workspace.id);
  expect(packed?.size).toBe(600);
  expect(workspace).toMatchObject({ name: 'Renamed', topLevel: ['3.h'] });
  expect(textsOf(workspace.files)).toEqual(textsOf(tab.workspace.files));
  expect(textsOf(workspace.originals)).toEqual(textsOf(tab.workspace.originals));
  expect(workspace.originals?.get('9.h')).toBe(workspace.files.get('9.h'));
});

it('takes nothing from a pack that is damaged, or of a workspace that was deleted since', async () => {
  const { workspace } = await storeLarge();
  const { id } = workspace;
  const packs = await openDB(PACKS_DATABASE);
  const pack = await packs.get('packs', id);
  await packs.put('packs', { ...pack, parts: [{ ...pack.parts[0], blob: pack.parts[0].blob.slice(1) }] }, id);
  expect(textsOf((await load(id)).workspace.files)).toEqual(textsOf(workspace.files));

  await deleteWorkspace(id);
  expect(await readPack(id)).toBeUndefined();
  await packs.put('packs', pack, id);
  const again = workspaceOf({ 'only.h': '' }, { id });
  await writeWorkspace(notStored(again), again);
  expect([...(await load(id)).workspace.files.keys()]).toEqual(['only.h']);
  packs.close();
});

it('gives up its packs when storage is full', async () => {
  const tab = await storeLarge();
  vi.spyOn(IDBObjectStore.prototype, 'put').mockImplementationOnce(() => {
    throw new DOMException('', 'QuotaExceededError');
  });
  await tab.change({ write: filesOf({ '4.h': 'later' }) });
  expect(tab.states.at(-1)).toBe('saved');
  const { workspace, packed } = await load(tab.workspace.id);
  expect([textsOf(workspace.files)['4.h'], packed]).toEqual(['later', undefined]);
});
