import { defineConfig } from '@playwright/test';
import { launchOptions } from './e2e/studio/support/chromium';

const port = Number(process.env.SCL_PORT ?? 7251);
/** A site built elsewhere with `SCL_SITE=folder vite build`, so that two runs do not disturb each other. */
const site = process.env.SCL_SITE;

/** These would take `npm test` past ten minutes, so they run with the platforms. */
const LONG = /(?:accessibility|exercises|patterns|workspace-kills|workspace-offline)\.spec\.ts$/;

export default defineConfig({
  testDir: 'e2e/studio',
  testMatch: '**/*.spec.ts',
  outputDir: site ? `${site}-results` : 'test-results',
  projects: [
    { name: 'everyday', testIgnore: LONG },
    { name: 'long', testMatch: LONG },
  ],
  fullyParallel: true,
  workers: 2,
  timeout: 120_000,
  expect: { timeout: 15_000 },
  reporter: 'list',
  use: {
    baseURL: `http://127.0.0.1:${port}/`,
    viewport: { width: 1280, height: 720 },
    serviceWorkers: 'block',
    actionTimeout: 20_000,
    screenshot: 'only-on-failure',
    launchOptions: launchOptions(),
  },
  webServer: {
    command: `node dist/cli/scl.js studio --port ${port}${site ? ` --site "${site}"` : ''}`,
    url: `http://127.0.0.1:${port}/`,
  },
});
