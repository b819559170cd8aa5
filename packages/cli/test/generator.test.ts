import { causesOf, formatCause, formatFault, runGenerator } from '@dotsugar/corpus/generator';
import { expandCase } from '../src/commands/corpus';

const expand = (request) => expandCase(request, {});
const series = { expand, seed: 1, from: 0 };

test('generated programs mean what the language says, under each resolver', async () => {
  const resolvers = ['static', 'compiler', 'auto'];
  const { programs, confirmed, faults } = await runGenerator({ ...series, count: 200, resolvers });
  const causes = causesOf(faults, programs);
  expect(causes.map((cause) => `${formatCause(cause)}\n${formatFault(cause.faults[0], 1)}`)).toEqual([]);

  const count = (kind) => programs.filter((program) => program.kind === kind).length;
  expect(count('legal')).toBeGreaterThan(0);
  expect(count('sugar')).toBeGreaterThan(160);
  expect(confirmed).toMatchObject({ compiler: count('sugar'), auto: count('sugar') });
  expect(confirmed.static).toBeGreaterThan(0.9 * count('sugar'));
}, 600_000);

describe('a spoiled expansion is caught', () => {
  const run = (spoil, count, only) =>
    runGenerator({
      ...series,
      count,
      only: ['edition: 2021', ...only],
      resolvers: ['static'],
      expand: async (request) => {
        const { files, diagnostics } = await expand(request);
        return { files: files.map((file) => ({ ...file, code: spoil(file.code) })), diagnostics };
      },
    });
  const PLAIN = [
    'receiver family: value',
    'sibling: false',
    'parameters: values',
    'async: false',
    'result: plain',
  ];

  test.each([
    ['does not build', 'move |', '|'],
    ['raises a warning (unused_variables)', '{ let recv', '{ let unused = 0; let recv'],
    ['logs something else', '{ let recv', '{ evaluate(0); let recv'],
  ])('%s', async (kind, from, to) => {
    const { faults } = await run((code) => code.replaceAll(from, to), 1000, PLAIN);
    expect(new Set(faults.map((fault) => fault.kind))).toEqual(new Set([kind]));
  });

  test('legal Rust is changed', async () => {
    const spoil = (code) => code.replaceAll('Some(result)', 'Some( result)');
    const { faults } = await run(spoil, 1000, ['position: called']);
    expect(faults.map((fault) => fault.kind)).toContain('legal Rust is changed');
  });
});

test('faults are grouped by the features that they share, with the shortest program first', () => {
  const programs = Array.from({ length: 240 }, (_, index) => ({
    index,
    features: [`a: ${index % 3}`, `b: ${index % 4}`, `c: ${index % 5}`],
    sugared: { prelude: [], text: ' '.repeat(240 - index) },
  }));
  const faults = programs
    .filter(({ index }) => index % 5 === 0 || index % 12 === 1)
    .map((program) => ({ program, kind: 'does not build', culprit: 'static' }));
  expect(
    causesOf(faults, programs).map((cause) => [formatCause(cause), cause.faults[0].program.index]),
  ).toEqual([
    ['does not build, 48 static | c: 0 | 48 of 48 such programs fail', 235],
    ['does not build, 16 static | a: 1; b: 1 | 20 of 20 such programs fail', 229],
  ]);
});
