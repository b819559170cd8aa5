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
  const PLAIN = ['receiver: call', 'parameters: values', 'async: false', 'result: plain'];

  test.each([
    ['does not build', 'move |', '|'],
    ['raises a warning (unused_variables)', '{ let recv', '{ let unused = 0; let recv'],
    ['logs something else', '{ let recv', '{ evaluate(0); let recv'],
  ])('%s', async (kind, from, to) => {
    const { faults } = await run((code) => code.replaceAll(from, to), 3000, PLAIN);
    expect(new Set(faults.map((fault) => fault.kind))).toEqual(new Set([kind]));
  });

  test('legal Rust is changed', async () => {
    const spoil = (code) => code.replaceAll('Some(result)', 'Some( result)');
    const { faults } = await run(spoil, 1000, ['position: called']);
    expect(faults.map((fault) => fault.kind)).toContain('legal Rust is changed');
  });

  test('its faults are grouped by the feature that they share', async () => {
    const spoil = (code) => code.replaceAll('let mut recv', 'let recv');
    const { faults, programs } = await run(spoil, 3000, PLAIN);
    expect(faults.length).toBeGreaterThan(1);
    expect(causesOf(faults, programs).map(({ features }) => features)).toEqual([['self: &mut self']]);
  });
});
