import {
  createSources,
  diagnoseEncoding,
  diagnose,
  explainCode,
  findCode,
  renderDiagnostic,
  toRustc,
} from '../../src';
import { desugar } from '../../src/hosts/node-library';

const CONFLICT =
  '\uFEFFstruct S { run: fn(u8) }\r\nimpl S { fn run(&self, n: u8) {} }\r\nfn f(é: S) { /*📏*/ Some(1).map(é.run); }\r\n';

test("a conflict shows both definitions, and its JSON counts as rustc's does", async () => {
  const [diagnostic] = (await desugar(CONFLICT)).diagnostics;
  const json = toRustc(
    diagnostic,
    createSources(() => CONFLICT),
  );
  const bytes = Buffer.from(CONFLICT);
  expect(json).toMatchObject({
    $message_type: 'diagnostic',
    code: { code: 'dotsugar::ambiguous' },
    level: 'warning',
  });
  expect(
    json.spans.map((span) => [
      String(bytes.subarray(span.byte_start, span.byte_end)),
      span.line_start,
      span.column_start,
      span.is_primary,
    ]),
  ).toEqual([
    ['run', 3, 34, true],
    ['run', 1, 12, false],
    ['run', 2, 13, false],
  ]);
  expect(json.children.flatMap(({ spans }) => spans).map((span) => span.suggested_replacement)).toEqual([
    '|n| é.run(n)',
    expect.stringMatching(/^\|(\w+)\| \(é\.run\)\(\1\)$/),
  ]);
});

test.each(['field', 'typed', 'strict'])(
  'each fix settles a conflict under --conflicts %s',
  async (conflicts) => {
    const getter = 'struct B { size: u8 } impl B { fn size(&self) -> u8 { self.size + 1 } }';
    const source = CONFLICT + getter;
    const { diagnostics } = await desugar(source, { conflicts });
    expect(diagnostics.map(({ fixes }) => fixes.length)).toEqual(conflicts === 'strict' ? [2, 1] : [2]);
    for (const {
      edits: [{ start, end, text }],
    } of diagnostics.flatMap(({ fixes }) => fixes)) {
      const fixed = await desugar(source.slice(0, start) + text + source.slice(end), { conflicts });
      expect(fixed.diagnostics).toHaveLength(diagnostics.length - 1);
    }
  },
);

test.each([
  [Buffer.from('\uFEFFfn main() {}', 'utf16le'), 'UTF-16LE', '0xFF, at offset 0', '1:1'],
  [Buffer.from('fn main() {}', 'utf16le').swap16(), 'UTF-16BE', '0x00, at offset 0', '1:1'],
  [
    Buffer.concat([Buffer.from('// \uFFFD\n// '), Buffer.from('café', 'latin1')]),
    'Latin-1',
    '0xE9, at offset 13',
    '2:7',
  ],
  [Buffer.from([0x7f, 0x45, 0, 0, 0xc0]), 'binary data', '0xC0, at offset 4', '1:5'],
])('bad encoding %# is named, with its first bad byte', (bytes, encoding, byte, place) => {
  const { diagnostic, sources } = diagnoseEncoding('a.rs', bytes);
  expect(renderDiagnostic(diagnostic, sources, { format: 'short' })).toMatch(
    new RegExp(`^a.rs:${place}: .*${encoding}.*${byte}\n$`),
  );
});

test('UTF-8 has no encoding error', () => {
  expect(diagnoseEncoding('a.rs', Buffer.from('\uFEFF// é\uFFFD\0'))).toBeUndefined();
});

test("the compiler's errors are shown across files, the first few of them", () => {
  const sources = createSources((path) => `// ${path}\nuse missing;\n`);
  const errors = ['a.rs', 'b.rs', 'c.rs', 'd.rs'].map((path) => ({
    path,
    span: { start: 12, end: 19 },
    message: 'unresolved import',
    code: 'E0432',
  }));
  const text = renderDiagnostic(diagnose({ code: 'unverified', errors }, 'main.rs', sources), sources);
  expect(text).toMatch(
    /^warning\[dotsugar::unverified\][^]*--> a.rs:2:5[^]*\^{7} error\[E0432\][^]*::: c.rs:2:5[^]*1 more error\n/,
  );
  expect(
    diagnose(
      { ...errors[0], code: 'macro-conflict', name: 'size', reason: 'field-and-method', uses: [] },
      'a.rs',
      sources,
    ),
  ).toMatchObject({ code: 'macro-conflict', level: 'error' });
});

test('a code is found with or without its prefix, and explained', () => {
  expect(['limit', 'dotsugar::limit', 'toString'].map(findCode)).toEqual(['limit', 'limit', undefined]);
  expect(explainCode('not-called')).toContain('names.len - 1');
});
