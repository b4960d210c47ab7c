import { once } from 'node:events';
import { type AddressInfo, createServer } from 'node:net';
import { expect, test } from '@playwright/test';
import { Live, startBridge } from './support/live';

test('shows the newest of a flood of text through the bridge, from firmware that never answers', async ({ page }) => {
  const flood = `${'\x1b[0;32mI (31) wifi: scanning\x1b[0m\r\n'.repeat(100_000)}Guru Meditation`;
  const board = createServer((socket) => socket.on('error', () => {}).write(flood)).listen(0, '127.0.0.1');
  await once(board, 'listening');
  const bridge = await startBridge(`TCP:127.0.0.1:${(board.address() as AddressInfo).port}`);
  const live = await Live.open(page, bridge.address);
  const printed = await live.panel('Console');
  await printed.getByRole('button', { name: 'Connect', exact: true }).click();
  const log = printed.getByRole('log');
  await expect(log).toContainText('Guru Meditation');
  await live.runCommand('Disconnect');
  await expect(printed).toContainText('Only the newest text is kept');
  expect(await log.textContent()).toBe(`${'I (31) wifi: scanning\n'.repeat(4999)}Guru Meditation`);
  expect(await log.evaluate((element) => element.scrollTop / element.scrollHeight)).toBeGreaterThan(0.99);
  await printed.getByRole('searchbox').fill('guru');
  await expect(log).toHaveText('Guru Meditation');
  expect(live.errors).toEqual([]);
  await bridge.stop();
  board.close();
});
