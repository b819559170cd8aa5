import fc from 'fast-check';
import { createReanalyzer, analyze, expandFiles, projectOf } from '../../src';
import { nodeHost } from '../../src/hosts/node';

/** Each `@` is a place for an edit. */
const PROGRAM = `struct Bar { run: fn(), n: u8 }
fn first(bar: Bar, m: HashMap<u8, u8>) {@ true.then(bar.run); Some(&1).map(m.get); @}
/// \`\`\`
/// true.then("a".len);
/// \`\`\`
fn second(mut bar: Bar) -> impl FnMut(u8) { @ let _unused = bar.late; @ bar.zoo }
impl Bar {@
    fn run(&self) {@}
    fn zoo(&mut self, val: u8) { @ self.n = val; log!(self.run); }
    #[autobox] fn owned(self: Box<Self>@) { @ }
}
fn last(bar: Bar, all: Vec<Vec<u8>>) { fn inner(bar: Bar) { @ bar.owned(); } @ true.then(all[0].len); Some(1).map(bar.zo); }
struct Late; fn lacks() { true.then(Late.nothing); }
@`;

const PIECES = [
  '',
  ' // 📏\n',
  'true.then("b".len);',
  'let bar = 1;',
  'bar.run;',
  'missing.owned();',
  'impl Bar { fn late(&self) {} }',
  'struct Other { zo: u8 }',
  'other::implement!(Bar);',
  'let _ = other::make!(impl Deref for Bar { fn deref() {} });',
  '} fn extra() {',
  'let half = bar.',
  '(',
  '/*',
  '*/',
];

function projectFor(text, options) {
  const { crates, read } = projectOf({ 'a.rs': text }, options);
  return { read, crates: [{ ...crates[0], isThorough: true }] };
}

function shown(project, { files }) {
  const [{ sites, diagnostics, rewritten, snippet }] = expandFiles(project, files).files;
  const ownTypes = files[0].findings.flatMap(({ ownType }) => ownType?.span.end ?? []).sort();
  return JSON.parse(JSON.stringify({ sites, diagnostics, snippet, ownTypes, code: rewritten?.code }));
}

test('gives what a fresh analysis gives, after any edits', () => {
  const parts = PROGRAM.split('@');
  const edit = fc.record({
    place: fc.nat(parts.length - 2),
    piece: fc.constantFrom(...PIECES),
    isUndone: fc.boolean(),
    capture: fc.constantFrom(...Array(7).fill('inferred'), 'move'),
  });
  let partial = 0;
  fc.assert(
    fc.property(fc.array(edit, { minLength: 6, maxLength: 10 }), (edits) => {
      const reanalyze = createReanalyzer(nodeHost);
      const pieces = parts.map(() => '');
      const check = (capture) => {
        const text = parts.map((part, index) => part + pieces[index]).join('');
        const project = projectFor(text, { capture });
        const again = reanalyze(project);
        expect(shown(project, again)).toEqual(shown(project, analyze(nodeHost, project)));
        if (again.redone.end - again.redone.start < text.length) partial++;
      };
      check('inferred');
      for (const { place, piece, isUndone, capture } of edits) {
        pieces[place] = piece;
        check(capture);
        if (isUndone) pieces[place] = '';
      }
    }),
    { seed: 1, numRuns: 12 },
  );
  expect(partial).toBeGreaterThan(10);
});

test('infers only the edited body', () => {
  const reanalyze = createReanalyzer(nodeHost);
  const text = PROGRAM.replaceAll('@', '');
  reanalyze(projectFor(text, {}));
  const edited = text.replace('fn run(&self) {}', 'fn run(&self) { Some(1).map(2u32.pow); }');
  const { start, end } = reanalyze(projectFor(edited, {})).redone;
  expect(edited.slice(start, end)).toBe(' Some(1).map(2u32.pow); ');
});
