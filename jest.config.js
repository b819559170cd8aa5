export default {
  testMatch: ['<rootDir>/packages/*/test/**/*.test.ts', '<rootDir>/docs/test/**/*.test.ts'],
  testEnvironment: '<rootDir>/scripts/jest-environment.cjs',
  globalSetup: '<rootDir>/scripts/jest-setup.cjs',
  // Downloaded crates have snapshot files of their own, which jest would take for stale ones.
  modulePathIgnorePatterns: ['<rootDir>/dist/', '<rootDir>/(.*/)?(\\.cache|target)/'],
  testTimeout: 120_000,
  // By default jest leaves a core free, which on two cores doubles the time.
  maxWorkers: '100%',
  transform: {
    '\\.(ts|m?js)$': ['@swc/jest', { jsc: { target: 'es2023', parser: { syntax: 'typescript' } } }],
  },
  // Dependencies that ship only as ES modules are compiled too.
  transformIgnorePatterns: ['/node_modules/(?!\\.pnpm/|magic-string/|get-east-asian-width/)'],
};
