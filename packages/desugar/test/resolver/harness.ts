import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { desugar } from '../../src/hosts/node-library';

export const expand = (source, options = {}) => desugar(source, options);

export const codesOf = ({ diagnostics }) =>
  diagnostics.map(({ level, code }) => `${level} ${code.replace('dotsugar::', '')}`);

/** In a table's program, `«sugar ⇒ expansion»` marks a site. */
const SITE = /«([^]*?) ⇒ ([^]*?)»/g;
export const inputOf = (program) => program.replace(SITE, '$1');
export const outputOf = (program) => program.replace(SITE, '$2');

/** rustc's errors and warnings for a library, with no dead-code lints. */
export function complaintsAbout(source, edition = '2024', env = {}) {
  const folder = mkdtempSync(join(tmpdir(), 'dotsugar-test-'));
  const flags = [
    '--edition',
    edition,
    '--crate-type=lib',
    '--emit=metadata',
    '--error-format=short',
    '-Adead_code',
  ];
  const { status, stderr, error } = spawnSync('rustc', [...flags, '--out-dir', folder, '-'], {
    input: source,
    encoding: 'utf8',
    env: { ...process.env, ...env },
  });
  rmSync(folder, { recursive: true });
  if (error) throw error;
  const lines = source.split('\n');
  const complaints = stderr
    .split('\n')
    .filter((line) => /^<anon>/.test(line))
    .map((line) => `${line}\n  in ${lines[Number(line.split(':')[1]) - 1]}`);
  // A crash, or an error that has no place in the source, is a complaint too.
  return status === 0 || complaints.length > 0 ? complaints : [`rustc ended with ${status}: ${stderr}`];
}

/**
 * Tests that each program, after the prelude, expands as it is marked, and that rustc accepts all
 * the expansions. One with no mark is legal Rust, and must come back as it is.
 */
export function checkPrograms(prelude, programs, { edition = '2024', allow = '', ...options } = {}) {
  const entries = Object.entries(programs);
  test.each(entries)('%s', async (_, program) => {
    const result = await expand(`${prelude}\n${inputOf(program)}`, { edition, ...options });
    expect(codesOf(result).filter((code) => code.startsWith('error'))).toEqual([]);
    expect(result.code.slice(prelude.length + 1)).toBe(outputOf(program));
  });
  test('rustc accepts every expansion without a warning', () => {
    const modules = entries.map(
      ([, program], index) => `#[allow(${allow})] mod case${index} {\n${prelude}\n${outputOf(program)}\n}`,
    );
    expect(complaintsAbout(`#![allow(unused_attributes)]\n${modules.join('\n')}`, edition)).toEqual([]);
  });
}
