/**
 * The resolver runs much code a few thousand times each, and V8's defaults spend more on optimizing it
 * than that gains. The flags are those of Node 20's V8. Other versions keep their defaults.
 */
export function tuneForOnePass(): void {
  if (!process.versions.v8.startsWith('11.')) return;
  const flags =
    '--no-turbo-inlining --interrupt-budget=400000 --always-sparkplug --semi-space-growth-factor=16';
  process.getBuiltinModule('node:v8').setFlagsFromString(flags);
}
