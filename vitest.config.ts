import { defineConfig } from 'vitest/config';
import { noSkips } from './test/support/no-skips.js';

const PACKAGE_TESTS = 'test/package/*.test.ts';

// The package tests install from the registry, which a plain `npm test` never does.
export default defineConfig(({ mode }) => ({
  test: {
    include: [mode === 'package' ? PACKAGE_TESTS : 'test/**/*.test.ts'],
    exclude: mode === 'package' ? [] : [PACKAGE_TESTS],
    globalSetup: 'test/support/global-setup.ts',
    setupFiles: 'test/support/seed.ts',
    testTimeout: 60_000,
    hookTimeout: 60_000,
    maxWorkers: 2,
    // Code that runs only in a process of its own, as in the end-to-end tests, is not counted.
    coverage: { include: ['src/**'], reporter: ['text-summary', 'html'] },
    reporters: process.env.CI ? ['default', noSkips] : ['default'],
  },
}));
