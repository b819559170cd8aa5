import fc from 'fast-check';
import { anyOptions, mutant, noise, PROGRAMS, settings, spaced } from './inputs';
import { checkDots, checkPromises, checkSameSites } from './promises';

// A long run takes as long as its factor asks for.
jest.setTimeout(settings(120_000).numRuns);

test('the corpus is there to be mutated', () => {
  expect(PROGRAMS.length).toBeGreaterThan(100);
});

test.each([
  ['a receiver that starts in a repetition', 'macro_rules! m { ($($a:ident)*) => { $($a.)* x.len } }'],
  ['a receiver that ends in one', 'macro_rules! m { ($($a:ident)*) => { x $(.$a)* .len() } }'],
  ['a repetition before a keyword', '$(...)return.r#"."#'],
  [
    'a method value of the wrong arity',
    'fn f(text: String) { let copy = Some(1).map(text.clone).unwrap(); None.unwrap_or_else(copy.len); }',
  ],
])('%s keeps the promises', async (_, text) => {
  const input = { text, options: { edition: '2024' } };
  await checkPromises(input);
  checkDots(input);
});

test('any text gives a result or a diagnostic', async () => {
  const property = fc.asyncProperty(fc.record({ text: noise, options: anyOptions }), async (input) => {
    await checkPromises(input);
    checkDots(input);
  });
  await fc.assert(property, settings(1500));
});

test('a damaged program keeps its lines, maps back, and expands once', async () => {
  await fc.assert(fc.asyncProperty(mutant, checkPromises), settings(1500));
});

test('each dot of a damaged program can be explained and parsed alone', () => {
  fc.assert(fc.property(mutant, checkDots), settings(300));
});

test('comments and line breaks between tokens change no site', async () => {
  const property = fc.asyncProperty(spaced, async (input) => {
    await checkSameSites(input);
    await checkPromises({ ...input, text: input.changed });
  });
  await fc.assert(property, settings(200));
});
