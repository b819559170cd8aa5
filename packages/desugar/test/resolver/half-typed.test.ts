import { expand } from './harness';

const PRELUDE = `struct Bar { size: u8 }
impl Bar { fn zoo(&self, val: u8) -> u8 { val } fn size(&self) -> u8 { self.size } }
`;
const LATER = 'let later = Some(1).map(bar.zoo);';

const sitesIn = async (body) => {
  const source = `${PRELUDE}fn f(bar: Bar) {\n${body}\n}\n`;
  const { sites } = await expand(source);
  return sites.map(({ span: { start, end } }) => source.slice(start, end));
};

test.each([
  'let z = ',
  'let z',
  'let',
  'let z: ',
  'let z = bar.',
  'let z = vec![1]',
  'let z = Bar { size: 1 }',
  'let z = 1 +',
  'let z = Vec::',
  'drop(1)',
  'if true',
  'for i in',
])('a site stands after the line `%s`', async (line) => {
  expect(await sitesIn(`${line}\n${LATER}`)).toEqual(['bar.zoo']);
  expect(await sitesIn(`if true {\n${line}\n${LATER}\n}`)).toEqual(['bar.zoo']);
});

test.each([
  'let z = Some(1).map(bar.zoo).',
  'let z = Some(1).map(bar.zoo).;',
  'Some(1).map(bar.zoo).',
  'Some(1).map(bar.zoo)\ndrop(1);',
  'let z = Some(1).map(bar.zoo) == ;',
  'drop((Some(1).map(bar.zoo), bar.));',
  'Some(1).map(bar.zoo).map(|n| );',
  'match 1 { 1 => Some(1).map(bar.zoo)., _ => None }',
])('a site stands in the half-typed `%s`', async (statement) => {
  expect(await sitesIn(statement)).toEqual(['bar.zoo']);
});

test('a half-typed `let` still hides the variable of its name', async () => {
  expect(await sitesIn(`let bar = \n${LATER}`)).toEqual([]);
  expect(await sitesIn(`let bar = bar.\n${LATER}`)).toEqual([]);
});

test('a field stays one in a half-typed statement', async () => {
  expect(await sitesIn('let z = bar.size +')).toEqual([]);
});
