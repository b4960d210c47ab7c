import { defineConfig } from 'vitest/config';

/** A trial at full count takes far longer than its brief run. */
const limit = (brief: number): number => (process.env.SCL_SOAK ? 3_600_000 : brief);
/** These run compilers, emulators and generated programs. */
const NATIVE = { testTimeout: limit(300_000), hookTimeout: 300_000, setupFiles: ['e2e/support/setup.ts'] };
const PLATFORMS = 'e2e/native/platforms/**/*.test.ts';
/** These would take `npm test` past ten minutes, so they run with the platforms. */
const LONG = 'e2e/native/{cli/original-tools,im/build-files,suggest/sources,suggest/libraries}.test.ts';

export default defineConfig({
  test: {
    // One fewer than the cores, the default, would leave a two-core machine half idle.
    maxWorkers: '100%',
    projects: [
      { test: { name: 'unit', include: ['{src,scripts}/**/*.test.{ts,tsx}'], testTimeout: limit(60_000) } },
      { test: { ...NATIVE, name: 'native', include: ['e2e/native/**/*.test.ts'], exclude: [PLATFORMS, LONG] } },
      { test: { ...NATIVE, name: 'long', include: [LONG] } },
      {
        test: {
          ...NATIVE,
          name: 'platforms',
          include: [PLATFORMS, 'e2e/native/compilers/**/*.test.ts'],
          env: { SCL_CC: 'clang' },
        },
      },
    ],
  },
});
