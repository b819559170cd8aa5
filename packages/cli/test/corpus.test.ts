import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { CASES_FOLDER, findCases, formatResult, loadCase } from '@dotsugar/corpus';
import { dotsugar, folderWith } from './dotsugar';

const cases = findCases(CASES_FOLDER).map(loadCase);

// Each resolver must manage alone wherever a case does not say otherwise.
describe.each(['static', 'compiler', 'auto'])('the corpus, with the %s resolver', (resolver) => {
  const chosen = cases.filter(
    ({ spec }) => resolver === 'auto' || (spec.only ?? spec.resolver ?? resolver) === resolver,
  );
  const names = chosen.map(({ name }) => name);
  let results;
  beforeAll(() => {
    const only = `^(${names.join('|')})$`;
    results = JSON.parse(
      dotsugar(['corpus', '--resolver', resolver, '--only', only, '--format', 'json']).stdout,
    ).cases;
  }, 600_000);

  test.each(names)('%s', (name) => {
    const result = results.find((candidate) => candidate.name === name);
    expect(formatResult(result, false)).toBe(`ok      ${name}\n`);
  });
});

test("a user's own case fails, is recorded, and then passes", () => {
  const input = 'fn main() {\n    println!("{:?}", Some(3).map(2u32.pow));\n}\n';
  const folder = folderWith({ 'power/input.rs': input });
  expect(dotsugar(['corpus', folder])).toMatchObject({
    status: 1,
    stdout: expect.stringContaining('--update'),
  });
  expect(dotsugar(['corpus', folder, '--update']).status).toBe(0);
  expect(readFileSync(join(folder, 'power/expected.rs'), 'utf8')).toContain('|exp| 2u32.pow(exp)');
  expect(dotsugar(['corpus', folder])).toMatchObject({
    status: 0,
    stdout: 'ok      power\n\n1 passed, 0 failed\n',
  });
});

test.each([
  [['no-such-folder'], 'does not exist'],
  [['--only', 'no-such-case'], 'matches `no-such-case`'],
  [['--update', '--resolver', 'compiler'], '`--update` needs'],
])('%j is a wrong call', (args, message) => {
  expect(dotsugar(['corpus', ...args])).toMatchObject({
    status: 2,
    stdout: '',
    stderr: expect.stringContaining(message),
  });
});
