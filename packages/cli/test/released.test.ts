// Samples of what users have stored with a release. They must never be regenerated. Playground links have
// theirs in docs/test/link.test.ts.
import { readdirSync } from 'node:fs';
import { join } from 'node:path';
import { dotsugar, folderWith } from './dotsugar';

test('a first-version `case.json` runs', () => {
  const folder = folderWith({
    'power/input.rs':
      'fn main() {\n    let unused = 1;\n    println!("{:?}", Some(3).map(2u32.pow(...)));\n}\n',
    'power/expected.rs':
      'fn main() {\n    let unused = 1;\n    println!("{:?}", Some(3).map(|exp| 2u32.pow(exp)));\n}\n',
    'power/case.json': `{ "title": "Power", "description": "Cubes two.", "example": 1, "edition": "2021",
      "options": { "conflicts": "typed", "autobox": "off", "pointers": ["box"] }, "args": ["--syntax", "ellipsis"],
      "resolver": "auto", "only": "static", "diagnostics": [], "mayWarnOn": [3], "contains": "|exp|",
      "stdout": "Some(8)\\n", "allow": ["unused_variables"], "builds": true }`,
  });
  expect(dotsugar(['corpus', folder])).toMatchObject({
    status: 0,
    stdout: 'ok      power\n\n1 passed, 0 failed\n',
  });
});

test("the first version of `Cargo.toml`'s tables and of an output's marker are read", () => {
  const cwd = folderWith({
    'app/Cargo.toml': `[package]\nname = "app"\nversion = "0.1.0"\nedition = "2021"
[package.metadata.dotsugar]\nsyntax = ["ellipsis", "path"]\nconflicts = "strict"\ndeny-warnings = true
[workspace.metadata.dotsugar]\nautobox = "annotated"\npointers = ["box", "rc"]\nresolver = "static"`,
    'app/src/lib.rs': 'pub fn f() -> Option<u32> { Some(3).map(2u32.pow(...)) }',
    'out/.dotsugar-output.json': '{"version":1,"paths":["gone.rs"]}',
    'out/gone.rs': '',
    'out/mine.txt': '',
  });
  expect(dotsugar(['app', '--out-dir', 'out'], { cwd }).status).toBe(0);
  expect(readdirSync(join(cwd, 'out')).sort()).toEqual([
    '.dotsugar-output.json',
    'Cargo.toml',
    'mine.txt',
    'src',
  ]);
  expect(dotsugar(['app/src/lib.rs'], { cwd }).stdout).toContain('|exp| 2u32.pow(exp)');
});
