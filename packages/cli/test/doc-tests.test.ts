// rustdoc is the judge of which blocks are tests.
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { findDocTests, findMarkdownTests, lex } from '@dotsugar/desugar';
import { dotsugar, folderWith, run } from './dotsugar';
import { manifest } from './programs';

const INFOS =
  `rust|text|no_run,tokio|tokio,no_run|tokio,rust|rust,tokio,no_run|rust,custom|{.wide}|{.a .b=c}|{key="a b"}|{rust}
  |rust (a note)|(a note)|edition2018|edition2018,other|should_panic|ignore|ignore-windows|ignore,ignore-windows|test_harness
  |"rust"|Rust|rust,|a=b|rust{.x}|standalone_crate`.split(/\s*\|/);
const MARKDOWN = [
  ...INFOS.map((info) => `\`\`\`${info}\nCODE\n\`\`\``),
  ...['~~~\nCODE\n~~~', '```\nCODE', '````text\n```\nCODE\n```\n````', '```\n\n# CODE\n\n```'],
  ...[
    '> ```\n> CODE\n> ```',
    '- ```\n  CODE\n  ```',
    '1. a\n   - > ```\n     > let _ = 1;\n     >\n     > CODE',
  ],
  ...[
    '# Head\n    CODE',
    'text\n    CODE',
    'text\n\n    let _ = 1;\n\n    CODE',
    'text\n\n \tCODE',
    '    CODE',
  ],
  ...[
    '- item\n\n      CODE',
    '- item\n\n    CODE',
    'a[^n]\n\n[^n]: note\n\n    CODE',
    '[^n]: note\n\n        CODE',
  ],
  ...['<!--\n```\nCODE\n```\n-->', '<div>\n```\nCODE\n```\n</div>', '<div>\n\n```\nCODE\n```\n\n</div>'],
];
const DOCS = [
  ...MARKDOWN.map((text) => text.replace(/^/gm, '/// ')),
  '/**\n * ```\n * CODE\n * ```\n */',
  '/**\n    text\n\n        CODE\n*/',
  '/// ```\n#[cfg_attr(\n  all(),\n  inline\n)]\n// plain\n/// CODE\n/// ```',
  '#[doc = "```text"]\n/// CODE\n/// ```',
  '#[doc = "text\\n\\n```"]\n/// CODE\n/// ```',
  '#[doc = r#"\n```\nCODE\n```"#]',
  '#[cfg_attr(any(), doc = "```ignore")]\n#[cfg_attr(all(), doc = "```")]\n/// CODE\n/// ```',
  '/// ```\r\n/// CODE\r\n/// ```\r',
];

test('the tests are the blocks that rustdoc runs', () => {
  const text = DOCS.map((doc, n) => `${doc.replace('CODE', `case_${n}();`)}\npub fn case_${n}() {}\n`).join(
    '',
  );
  const cwd = folderWith({ 'lib.rs': text });
  const listed = (flags) =>
    run('rustdoc', ['--test', 'lib.rs', '--test-args', `--list ${flags}`], { cwd }).stdout.match(/case_\d+/g);
  const ignored = listed('--ignored');
  const docsOf = (names) => names.map((name) => DOCS[name.slice('case_'.length)]).sort();

  const tests = findDocTests(text, lex(text, '2021'));
  const found = tests.flatMap(
    ({ code }) => /^\s*(?:let _ = 1;\s*)?(case_\d+)\(\);\s*$/.exec(code)?.[1] ?? [],
  );
  expect(docsOf(found)).toEqual(docsOf(listed('')!.filter((name) => !ignored!.includes(name))));
  for (const { code, start } of tests)
    expect(text.startsWith('case_', start + code.indexOf('case_'))).toBe(true);
});

test('a Markdown file is no comment', () => {
  const text = '* a\n* ```\n  /* */ one();\n  ```\n';
  expect(findMarkdownTests(text)).toMatchObject([{ code: '/* */ one();', start: text.indexOf('/*') }]);
});

test('rustc finds the sites in tests that are built as rustdoc builds them', () => {
  const site = 'let n = app::hide!(2u32); assert_eq!(Some(3).map(n.pow), Some(8));';
  const text = `#[macro_export] macro_rules! hide { ($($token:tt)*) => { { let made = $($token)*; made } } }
/// \`\`\`test_harness
/// #[test] fn works() { ${site} }
/// \`\`\`
/// > \`\`\`
/// > #![allow(
/// >     dead_code)]
/// > mod inner { fn main() {} } // fn main()
/// > ${site}
/// > \`\`\`
#[doc = r"\`\`\`
${site}
\`\`\`"]
pub fn f() {}\n`;
  const cwd = folderWith({ 'Cargo.toml': manifest('app', 'edition = "2021"'), 'src/lib.rs': text });
  expect(dotsugar(['.', '--in-place', '--allow-dirty'], { cwd })).toMatchObject({ status: 0, stderr: '' });
  expect(readFileSync(join(cwd, 'src/lib.rs'), 'utf8').match(/\| n\.pow\(/g)).toHaveLength(3);
  expect(run('cargo', ['test', '--doc'], { cwd }).stdout).toContain('3 passed; 0 failed');
});
