import { spawnSync } from 'node:child_process';
import { existsSync, mkdtempSync, readFileSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import fc from 'fast-check';
import { createSources, diagnose, LineIndex, renderDiagnostic, renderRustc, rustcSpan } from '../../src';

const diagnoseCompilerSyntax = (error, sources) =>
  diagnose({ code: 'syntax', reason: 'compiler', span: error.span, errors: [error] }, error.path, sources);

const FOLDER = join(__dirname, 'rejected');
const OUT = mkdtempSync(join(tmpdir(), 'dotsugar-'));
afterAll(() => rmSync(OUT, { recursive: true }));

const sources = createSources((path) =>
  existsSync(resolve(FOLDER, path)) ? readFileSync(resolve(FOLDER, path), 'utf8') : undefined,
);
const rustc = (...args) => spawnSync('rustc', args, { cwd: FOLDER, encoding: 'utf8' });
const plain = (text) => text.replace(new RegExp(`${'\x1b'}\\[\\d+m`, 'g'), '');

function complaints(file, ...flags) {
  const { stderr } = rustc(
    file,
    '--edition=2021',
    '--crate-type=lib',
    '--emit=metadata',
    '--error-format=json',
    `--out-dir=${OUT}`,
    ...flags,
  );
  return stderr
    .trim()
    .split('\n')
    .map((line) => JSON.parse(line));
}

// rustc changes details of its layout from release to release. With another one, only the headings are compared.
const compared = rustc('--version').stdout.startsWith('rustc 1.95.')
  ? (text) => text
  : (text) => text.split(/\n|\]: /)[0];

describe.each(['types.rs', 'borrows.rs'])("rustc's own diagnostics for %s", (file) => {
  const all = complaints(file);

  test('are printed as rustc prints them', () => {
    expect(all.length).toBeGreaterThan(5);
    for (const each of all) expect(compared(renderRustc(each, { sources }))).toBe(compared(each.rendered));
  });

  test('likewise in the short format', () => {
    for (const each of complaints(file, '--json=diagnostic-short')) {
      expect(compared(renderRustc(each, { format: 'short' }))).toBe(compared(each.rendered));
    }
  });

  test('likewise in a narrow terminal', () => {
    for (const each of complaints(file, '--diagnostic-width=80')) {
      expect(compared(renderRustc(each, { sources, width: 80 }))).toBe(compared(each.rendered));
    }
  });

  test('differ in colour only by escapes', () => {
    for (const each of all) expect(plain(renderRustc(each, { color: true }))).toBe(renderRustc(each));
    expect(
      renderRustc(
        all.find(({ level }) => level === 'error'),
        { color: true },
      ),
    ).toContain('\x1b[91merror');
  });

  test('have the spans that we compute', () => {
    for (const span of all.flatMap(({ spans }) => spans).filter(({ file_name }) => file_name === file)) {
      const [start, end] = [span.byte_start, span.byte_end].map((byte) => sources(file).offsetOfByte(byte));
      const ours = rustcSpan({ path: file, start, end }, sources);
      expect(ours).toEqual({ ...span, is_primary: true, label: null, expansion: null });
    }
  });
});

const TEXT = fc.string({
  unit: fc.constantFrom(
    'a',
    ' ',
    '\t',
    '\n',
    '\r\n',
    'é',
    '寸',
    '📏',
    '\x1b',
    '\u202e',
    '\x9b',
    'x'.repeat(90),
  ),
});

test('offsets, bytes and positions convert both ways', () => {
  fc.assert(
    fc.property(fc.constantFrom('', '\uFEFF'), TEXT, TEXT, (bom, before, after) => {
      const index = new LineIndex(bom + before + after);
      const offset = bom.length + before.length;
      const lines = before.split('\n');
      const position = { line: lines.length, column: [...lines.at(-1)].length + 1 };
      expect(index.position(offset)).toEqual(position);
      expect(index.offset(position)).toBe(offset);
      expect(index.byteOffset(offset)).toBe(Buffer.byteLength(bom + before));
      expect(index.offsetOfByte(index.byteOffset(offset))).toBe(offset);
    }),
    { seed: 1 },
  );
});

test('any span of any text prints without a control character', () => {
  fc.assert(
    fc.property(TEXT, TEXT, TEXT, (before, inside, after) => {
      const own = createSources(() => before + inside + after);
      const span = { start: before.length, end: before.length + inside.length };
      const text = renderDiagnostic(
        diagnoseCompilerSyntax({ path: `a${inside}`, span, message: inside, label: after }, own),
        own,
      );
      expect(text).toMatch(/^error\[dotsugar::syntax\]/);
      expect(text.replaceAll('\n', '')).not.toMatch(/[\p{Cc}\u202e]/u);
    }),
    { seed: 1 },
  );
});

test('a very long line is cut, in the snippet and in a fix', () => {
  const own = createSources(() => `${'é, '.repeat(50_000)}here${', 2'.repeat(50_000)}`);
  const diagnostic = diagnoseCompilerSyntax(
    { path: 'a.rs', span: { start: 150_000, end: 150_004 }, message: 'm' },
    own,
  );
  diagnostic.fixes.push({ message: 'f', edits: [{ ...diagnostic.labels[0], text: 'that' }] });
  const rows = renderDiagnostic(diagnostic, own).split('\n');
  expect(Math.max(...rows.map((row) => row.length))).toBeLessThanOrEqual(140);
  expect(rows[4].indexOf('^^^^')).toBe(rows[3].indexOf('here'));
  expect(rows.join('\n')).toMatch(/\+ \.\.\..*that.*\.\.\./);
});
