// The language server's mapping, on every kind of site that the corpus has.
import { analyze, applyReplacements, lex, projectOf, rewrite } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import fc from 'fast-check';
import { PROGRAMS, settings } from '../../desugar/test/properties/inputs';
import { Snapshot } from '../src/lsp/documents';
import { mapEdits } from '../src/lsp/mapping/edits';
import { unlessWithheld } from '../src/lsp/mapping/messages';
import { Mirror } from '../src/lsp/mapping/mirror';
import { mendDelimiters } from '../src/lsp/resolver/delimiters';
import { Carrier } from '../src/lsp/text/carry';
import { editsBetween } from '../src/lsp/text/changes';
import { Uris } from '../src/lsp/uris';

function mirrorOf(text, options = {}) {
  const project = projectOf({ 'lib.rs': text }, { ...options, roots: ['lib.rs'] });
  const crates = project.crates.map((crate) => ({ ...crate, skipsDocTests: true }));
  const { sites } = analyze(nodeHost, { ...project, crates }).files[0];
  return new Mirror(text, sites, 'utf-16');
}
const sitesOf = (mirror) => mirror.sites.map(({ site }) => site);
const MIRRORS = PROGRAMS.map(({ text, options }) => mirrorOf(text, options)).filter(
  ({ sites }) => sites.length > 0,
);

/** The user's text after edits of the expansion, or nothing where they are withheld. */
function edited(mirror, changes) {
  const snapshot = new Snapshot(new Map([['lib.rs', { mirror }]]), new Uris());
  const edits = changes.map((change) => ({ range: mirror.shown.rangeOf(change), newText: change.text }));
  const [mapped] = unlessWithheld(() => mapEdits(snapshot, [{ mirror, edits }])) ?? [];
  const placed = mapped?.map(({ range, newText }) => ({ ...mirror.user.spanOf(range), text: newText }));
  return placed && applyReplacements(mirror.user.content, placed);
}

test('every name that the user wrote is found in the expansion, and comes back', () => {
  const lost = MIRRORS.flatMap((mirror) => {
    const { tokens } = lex(mirror.user.content, '2024');
    const names = Array.from({ length: tokens.length }, (_, index) => index).filter(
      (index) => tokens.isName(index) && tokens.at(index) !== 'autobox',
    );
    return names
      .map((index) => tokens.span(index))
      .filter((span) => {
        const shown = { start: mirror.cursorToShown(span.start), end: mirror.cursorToShown(span.end) };
        const back = mirror.toUser(shown);
        return (
          mirror.shown.slice(shown) !== mirror.user.slice(span) ||
          back.start !== span.start ||
          back.end !== span.end
        );
      })
      .map((span) => `${mirror.user.slice(span)} in ${mirror.user.slice(mirror.user.linesAround(span))}`);
  });
  expect(MIRRORS.length).toBeGreaterThan(100);
  expect(lost).toEqual([]);
});

test.each(['moved', 'copied'])(
  'the lines of a site are %s as the user spelled them, or not at all',
  (how) => {
    const outcomes = MIRRORS.flatMap((mirror) =>
      mirror.sites
        .filter(({ site }) => site.kind === 'autobox' || site.kind === 'method-value')
        .slice(0, 20)
        .map(({ site, shown }) => {
          const edit = (text, span) => {
            const lines = text.linesAround(span);
            const copy = {
              start: text.content.length,
              end: text.content.length,
              text: `\n${text.slice(lines)}`,
            };
            return how === 'moved' ? [{ ...lines, text: '' }, copy] : [copy];
          };
          const expected = applyReplacements(mirror.user.content, edit(mirror.user, site.span));
          const result = edited(mirror, edit(mirror.shown, shown));
          // `(bar.zoo)(1)` may lose its parentheses, a block keep its braces, and `bar.zoo` be spelled as a `bar::zoo` with the same expansion.
          const isSame = result?.replace(/[\s(){}.:]/g, '') === expected.replace(/[\s(){}.:]/g, '');
          return result === undefined ? 'withheld' : isSame ? 'same' : result.slice(result.lastIndexOf('\n'));
        }),
    );
    expect(outcomes.filter((outcome) => outcome !== 'same' && outcome !== 'withheld')).toEqual([]);
    expect(outcomes.filter((outcome) => outcome === 'withheld').length).toBeLessThan(outcomes.length / 20);
  },
);

test('sites are carried across edits that leave them alone', () => {
  const edit = (text) => text.replace(/;(\r?\n)/g, '; /* é */$1$1');
  for (const mirror of MIRRORS) {
    const text = edit(mirror.user.content);
    const carried = new Carrier(mirror.user.content, text).sites(sitesOf(mirror));
    expect(rewrite(text, carried).code).toBe(edit(mirror.shown.content));
  }
});

test('the edits between two texts turn the one into the other', () => {
  const text = fc.string({ unit: fc.constantFrom('a', 'b', ' ', '.', '}', '\n'), maxLength: 24 });
  const property = fc.property(text, text, text, text, (head, from, to, tail) => {
    const [before, after] = [head + from + tail, head + to + tail];
    const changes = editsBetween(before, after).map(({ original, generated }) => ({
      ...original,
      text: after.slice(generated.start, generated.end),
    }));
    expect(applyReplacements(before, changes)).toBe(after);
  });
  fc.assert(property, settings(500));
});

const programWith = (body) => `struct Bar;
impl Bar { fn zoo(&self, val: u8) -> u8 { val } fn end(self: Box<Self>, n: u8) {} }
fn make(n: u8) -> Bar { Bar }
fn f(bar: Bar, foo: Option<u8>) {
    ${body}
}
`;

test.each([
  ['foo.map(bar.zoo);', 'foo.map(other.zoo);', true],
  ['foo.map(make(1).zoo);', 'foo.map(make(1 + 2).zoo);', true],
  ['bar.end(1);', 'bar\n.end(2 + 3);', true],
  ['foo.map(bar.zoo);', 'foo.map(bar.zoos);', false],
  ['foo.map(bar.zoo);', 'foo.map(bar.zoo(1));', false],
  ['foo.map(bar.zoo);', 'foo.map(bar.zoo.x);', false],
  ['foo.map(bar.zoo);', 'foo.map(a.bar.zoo);', false],
  ['foo.map(bar.zoo);', 'foo.map(bar().zoo);', false],
  ['bar.end(1);', 'bar.end;', false],
])('from `%s` to `%s`, the site is carried: %s', (from, to, isCarried) => {
  const carrier = new Carrier(programWith(from), programWith(to));
  expect(carrier.sites(sitesOf(mirrorOf(carrier.before)))).toHaveLength(isCarried ? 1 : 0);
});

test.each([
  ['let n = Bar {}.end(1);', '«»let n', 'if ', undefined],
  ['let n = Bar {}.end(1);', 'let «n»', 'mut n', 'let mut n = Bar {}.end(1);'],
  ['None.unwrap_or_else(foo.unwrap);', '«_else(|| foo.unwrap())»', '(foo.unwrap())', undefined],
  [
    'foo.map(make(1).zoo);',
    '«foo.map({ let recv = make(1); move |val| recv.zoo(val) });»',
    'fn g() { let recv = make(1); move |val| recv.zoo(val) }',
    'fn g() { make(1).zoo }',
  ],
  ['foo.map(make(1).zoo);', '«move» |val|', 'let', undefined],
  ['foo.map(bar.zoo);', '«»foo.map', 'foo.map(|val| bar.zoo(val)); ', 'foo.map(bar.zoo); foo.map(bar.zoo);'],
  ['bar.end(1);', 'Box::new(«bar»)', 'make(2)', 'make(2).end(1);'],
  ['bar.end(1);', 'Box::new(«bar»)', 'a + b', undefined],
  ['bar.end(1);', '.end(«1»)', 'a + b', 'bar.end(a + b);'],
  ['bar.end(1);', '«Box::new(bar).end(1)»', '{ let this = Box::new(bar); }', undefined],
  ['foo.map(bar.zoo);', 'zoo(val)«»', '.into()', undefined],
  ['foo.map(bar.zoo);', '«»|val|', 'move ', undefined],
  ['foo.map(bar.zoo);', 'zoo(val)«»', ', 1', 'foo.map(bar.zoo, 1);'],
  ['foo.map(bar.zoo);', '«|val| bar.zoo(val)»', 'None', 'foo.map(None);'],
  ['foo.map(bar.zoo);', '«|val| bar.zoo(val)»', '|val| Bar::zoo(&bar, val)', undefined],
  ['foo.map(bar.zoo);', '«map(|val| bar».zoo', 'and_then(|val| bar', 'foo.and_then(bar.zoo);'],
  ['foo.map(bar.zoo);\nf();', '«f()»;', 'foo.map(|val| other.zoo(val))', undefined],
])('in `%s`, an edit of `%s` to `%s` gives `%s`', (body, marked, text, expected) => {
  const mirror = mirrorOf(programWith(body));
  const at = mirror.shown.content.lastIndexOf(marked.replace(/[«»]/g, ''));
  const change = { start: at + marked.indexOf('«'), end: at + marked.indexOf('»') - 1, text };
  expect(edited(mirror, [change])).toBe(expected && programWith(expected));
});

test.each([
  'drop(foo',
  'let a = [1, 2;',
  'if true {',
  'drop(1));',
  'let s = "open;',
  "let c = ';",
  'foo.map(|n| { n);',
  '/* open',
])('the sites of a file stand after the unbalanced `%s`', (line) => {
  const text = `${programWith(`${line}\n    foo.map(bar.zoo);`)}impl Bar { fn g(&self) { "s"; Some(1).map(self.zoo); } }`;
  const mended = mendDelimiters(text, '2024');
  expect(mended.fault).toBeDefined();
  const sites = new Carrier(mended.text, text).sites(sitesOf(mirrorOf(mended.text)));
  expect(sites.map(({ span }) => text.slice(span.start, span.end))).toEqual(['bar.zoo', 'self.zoo']);
});
