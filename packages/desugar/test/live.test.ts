import { analyze, LiveAnalysis, projectOf } from '../src';
import { nodeHost } from '../src/hosts/node';

const TEXT = `pub struct Bar { size: u8 }
impl Bar {
    fn zoo(&self, val: u8) -> u8 { val }
    fn end(self: Box<Self>) {}
    fn first(&self) { /* first */ }
}
const FOUR: Option<u8> = Some(4);
fn second<T: Fn(u8)>(bar: Bar, run: T) { Some(1).map(bar.zoo); /* second */ }
`;
const projectWith = (text) => projectOf({ 'lib.rs': text }, { roots: ['lib.rs'] });

function viewOf(text) {
  const project = projectWith(TEXT);
  const live = new LiveAnalysis(nodeHost, project);
  live.collect(project.crates[0]);
  return live.view('lib.rs', text);
}

const withoutLocations = (value) =>
  JSON.stringify(value, (key, part) => (key === 'location' ? undefined : part));

test.each([
  ['/* first */', 'let other = self; FOUR.map(other.zoo);'],
  ['/* first */', 'let n: u8 = self.zoo;'],
  ['/* first */', 'use self::Bar as Other; fn inner(bar: Other) { bar.end(); }'],
  ['/* second */', 'unknown!(1); bar.end();'],
])('an edited body gives what a fresh analysis does: %s to `%s`', (place, code) => {
  const text = TEXT.replace(place, code);
  const { sites, findings } = viewOf(text).analyze();
  const [fresh] = analyze(nodeHost, projectWith(text)).files;
  expect(sites.length + findings.length).toBeGreaterThan(0);
  expect(withoutLocations([sites, findings])).toBe(withoutLocations([fresh.sites, fresh.findings]));
});

test('only the bodies that an edit touches are looked at', () => {
  const text = TEXT.replace('/* first */', 'FOUR.map(self.zoo);');
  const start = text.indexOf('FOUR.map');
  const { sites, parts } = viewOf(text).analyze([{ start, end: start }]);
  expect(parts.map((part) => text.slice(part.start, part.end))).toEqual(['{ FOUR.map(self.zoo); }']);
  expect(sites.map(({ span }) => text.slice(span.start, span.end))).toEqual(['self.zoo']);
});

test.each([
  ['size: u8', 'zoo: u8'],
  ['val: u8', 'val: u16'],
  ['/* first */', 'impl Bar { fn new(&self) {} }'],
  ['/* first */', '('],
])('there is no view after an edit that may matter elsewhere: `%s` to `%s`', (from, to) => {
  expect(viewOf(TEXT.replace(from, to))).toBeUndefined();
});

test.each([
  ['FOUR.map(|n| self.zoo(n));', 'FOUR.map(self.zoo);'],
  ['let own = Bar { size: 1 }; let end = || Box::new(own).end(); end();', 'let end = own.end; end();'],
  ['FOUR.map(|n| Bar { size: 1 }.zoo(n));', undefined],
])('a closure is respelled only where the sugar means the same: `%s`', (code, expected) => {
  const text = TEXT.replace('/* first */', code);
  const changes = viewOf(text).respelling(text.lastIndexOf('|') + 3)?.changes;
  const result = changes?.reduceRight(
    (all, edit) => all.slice(0, edit.start) + edit.text + all.slice(edit.end),
    text,
  );
  expect(result).toEqual(expected && expect.stringContaining(expected));
});
