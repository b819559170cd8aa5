// `npm run check-package` installs the package as users do, from its tarball and from the last commit's
// git URL, and tries the commands, the library and its types. It needs the npm registry.
import assert from 'node:assert/strict';
import { execFileSync } from 'node:child_process';
import { mkdirSync, mkdtempSync, readdirSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { ensureBuilt } from './build/index.js';
import { ROOT } from './root.js';

const SOURCE = 'fn f(mut v: Vec<u8>) { Some(1).map(v.push); }\n';
const EXPANDED = 'fn f(mut v: Vec<u8>) { Some(1).map(|value| v.push(value)); }\n';
const USE = `desugar(${JSON.stringify(SOURCE)}).then(({ code }) => console.log(code?.trim()));\n`;
const TYPED = `import { desugar, desugarFiles, type Diagnostic } from 'dotsugar';
export const code: Promise<string | null> = desugar('', { conflicts: 'strict' }).then((result) => result.code);
export const all: Promise<Diagnostic[]> = desugarFiles({}).then((result) => result.diagnostics);
// @ts-expect-error There is no such policy.
desugar('', { conflicts: 'loose' });
`;
const FILES = {
  'package.json': '{ "private": true }',
  'main.rs': SOURCE,
  'Cargo.toml':
    '[package]\nname = "app"\nedition = "2021"\n[lints.rust]\nunused = "allow"\n[lib]\npath = "main.rs"\n',
  'use.mjs': `import { desugar } from 'dotsugar';\n${USE}`,
  'use.cjs': `const { desugar } = require('dotsugar');\n${USE}`,
  // Node's `fetch` reads no files, so this one stands in for a web server.
  'browser.mjs': `import { readFileSync } from 'node:fs';
    const { Response } = globalThis;
    globalThis.fetch = async (url) => new Response(readFileSync(url));
    Object.defineProperty(process, 'versions', { value: {} });
    const { desugar } = await import('dotsugar');\n${USE}`,
  'typed.mts': TYPED,
  'typed.cts': TYPED,
};

await ensureBuilt();
const scratch = mkdtempSync(join(tmpdir(), 'dotsugar package '));
try {
  run('npm', ['pack', '--pack-destination', scratch], ROOT);
  checkInstall('the tarball', join(scratch, readdirSync(scratch)[0]));
  checkInstall('the git URL', `git+${pathToFileURL(ROOT).href.replace(/\/$/, '')}`);
} finally {
  rmSync(scratch, { recursive: true });
}

function checkInstall(name, specifier) {
  const folder = join(scratch, name);
  mkdirSync(folder);
  for (const [file, text] of Object.entries(FILES)) writeFileSync(join(folder, file), text);
  run('npm', ['install', '--loglevel=error', specifier], folder);

  assert.equal(run('dotsugar', ['main.rs'], folder), EXPANDED);
  run('cargo', ['dotsugar', 'init'], folder);
  assert.match(run('cargo', ['test', '--quiet', '--doc'], folder), /test result: ok/);
  for (const args of [['use.mjs'], ['use.cjs'], ['--conditions=browser', 'browser.mjs']]) {
    assert.equal(run(process.execPath, args, folder), EXPANDED, args.join(' '));
  }
  const tsc = [join(ROOT, 'node_modules/typescript/bin/tsc'), '--noEmit', '--strict', '--target', 'es2022'];
  run(process.execPath, [...tsc, '--module', 'nodenext', 'typed.mts', 'typed.cts'], folder);
  run(process.execPath, [...tsc, '--module', 'esnext', '--moduleResolution', 'bundler', 'typed.mts'], folder);
  console.log(`Installed from ${name}: the commands, the library and its types work.`);
}

function run(program, args, cwd) {
  const PATH = [join(cwd, 'node_modules/.bin'), process.env.PATH].join(delimiter);
  return execFileSync(program, args, {
    cwd,
    env: { ...process.env, PATH },
    encoding: 'utf8',
    stdio: ['ignore', 'pipe', 'inherit'],
  });
}
