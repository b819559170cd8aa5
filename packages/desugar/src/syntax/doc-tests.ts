// The code blocks that rustdoc runs. They keep their offsets, so that sites are found in the file's own text.
import { parser as commonMark } from '@lezer/markdown';
import { EDITIONS, type Edition } from '../options';
import type { Span } from '../span';
import { docsIn, linesOf, type DocLine } from './docs';
import type { Lexed } from './lexer';

/** The code of one doc test. Its comment marks and the `#` of hidden lines are blanked, so offsets hold. */
export interface DocTest extends Span {
  code: string;
  /** From an `edition2021` tag. */
  edition?: Edition;
  /** Tagged `test_harness`, so its `#[test]` functions are built, and it is given no `main`. */
  hasHarness: boolean;
}

const MAY_HOLD_CODE = /```|~~~| {4}|\t/;
const FENCE = /^\s*(?:`{3,}|~{3,})(.*)/;
const TESTING_TAG = /^(?:ignore(?:-.+)?|should_panic|no_run|compile_fail|test_harness|standalone_crate)$/;
const INLINE_RULES = 'Escape Entity InlineCode HTMLTag Emphasis HardBreak Link Image LinkEnd'.split(' ');
let blockParser: typeof commonMark | undefined;

/**
 * The tests in a file's documentation that must compile, so not those tagged `ignore` or `compile_fail`.
 * An item's Markdown is parsed only if it `mayMatter`.
 */
export function findDocTests(
  text: string,
  lexed: Lexed,
  mayMatter: (markdown: string) => boolean = () => true,
): DocTest[] {
  return docsIn(text, lexed)
    .filter((lines) => lines.some((line) => MAY_HOLD_CODE.test(line.text)))
    .filter((lines) => mayMatter(lines.map((line) => line.text).join('\n')))
    .flatMap((lines) => testsIn(text, lines));
}

/** Likewise for a file that `#[doc = include_str!(…)]` names. */
export function findMarkdownTests(text: string): DocTest[] {
  return testsIn(text, linesOf(text, { start: 0, end: text.length }, 'attribute'));
}

function testsIn(text: string, all: readonly DocLine[]): DocTest[] {
  const lines = unindented(withOneFence(all));
  // rustdoc has footnotes, whose indented paragraphs are no code. A list item is laid out in the same way.
  const markdown = lines
    .map((line) => line.text.replace(/^\[\^[^\]]+\]:/, (label) => '-   '.padEnd(label.length, 'x')))
    .join('\n');

  let [index, lineStart] = [0, 0];
  const piecesOf = (from: number, to: number): DocLine[] => {
    const pieces: DocLine[] = [];
    for (let line; (line = lines[index]) && lineStart < to; index++) {
      const skipped = Math.max(0, from - lineStart);
      if (skipped <= line.text.length)
        pieces.push({ ...line, start: line.start + skipped, text: line.text.slice(skipped) });
      lineStart += line.text.length + 1;
    }
    return pieces;
  };

  const tests: DocTest[] = [];
  blockParser ??= commonMark.configure({ remove: INLINE_RULES });
  blockParser.parse(markdown).iterate({
    enter({ name, node }) {
      if (name !== 'FencedCode' && name !== 'CodeBlock') return;
      const info = node.getChild('CodeInfo');
      const tags = tagsOfTest(info ? markdown.slice(info.from, info.to) : '');
      const code = node.getChildren('CodeText').flatMap(({ from, to }) => piecesOf(from, to));
      if (tags) tests.push(...testOf(text, code, tags));
    },
  });
  return tests;
}

/** `cfg` is not evaluated, so of the fences that `cfg_attr` chooses between, one that opens a test stands. */
function withOneFence(lines: readonly DocLine[]): DocLine[] {
  const infoOf = (line: DocLine | undefined): string | undefined =>
    line?.source === 'cfg_attr' ? FENCE.exec(line.text)?.[1] : undefined;
  const kept: DocLine[] = [];
  for (const line of lines) {
    const [previous, own] = [infoOf(kept.at(-1)), infoOf(line)];
    if (previous === undefined || own === undefined) kept.push(line);
    else if (tagsOfTest(own)) kept[kept.length - 1] = line;
  }
  return kept;
}

/** Beside `/// text`, rustdoc takes `#[doc = "text"]` to be indented by that one space too. */
function unindented(lines: readonly DocLine[]): DocLine[] {
  const hasComments = lines.some(({ source }) => source === 'comment');
  const bonusOf = ({ source }: DocLine): number => (hasComments && source !== 'comment' ? 1 : 0);
  const margin = lines.reduce((least, line) => {
    const indent = line.text.search(/[^ \t]/);
    return indent < 0 ? least : Math.min(least, indent + bonusOf(line));
  }, Infinity);
  return lines.map((line) => {
    const cut = Math.min(Math.max(0, margin - bonusOf(line)), line.text.length);
    return { ...line, start: line.start + cut, text: line.text.slice(cut) };
  });
}

/** Nothing for a block that is not built. Order counts: `no_run,tokio` is Rust, and `tokio,no_run` is not. */
function tagsOfTest(info: string): string[] | undefined {
  // `(comments)` and `{.class key=value}` say nothing of the language. What is left of them is malformed.
  const plain = info.replace(
    /\([^)]*\)|\{(?:[\s,]*(?:\.[\w:.-]+|[\w-]+=(?:"[^"]*"|[\w:.-]+))(?![\w:.-]))*[\s,]*\}/g,
    ' ',
  );
  if (/[{}()=']/.test(plain)) return undefined;
  const tags: string[] = plain.match(/[^\s,"]+/g) ?? [];
  let [isRust, isOther] = [false, false];
  for (const tag of tags) {
    if (tag === 'rust') isRust = true;
    else if (/^(?:test_harness|standalone_crate)$/.test(tag)) isRust ||= !isOther;
    else if (TESTING_TAG.test(tag)) isRust = !isOther;
    else if (!tag.startsWith('edition')) isOther = true;
  }
  // `ignore-windows` narrows an `ignore` down to that target.
  const isIgnored = tags.includes('ignore') && !tags.some((tag) => tag.startsWith('ignore-'));
  const isBuilt = !isIgnored && !tags.includes('custom') && !tags.includes('compile_fail');
  return isBuilt && (isRust || !isOther) ? tags : undefined;
}

function testOf(text: string, lines: readonly DocLine[], tags: readonly string[]): DocTest[] {
  const start = lines[0]?.start;
  if (start === undefined || lines.some(({ isEscaped }) => isEscaped)) return [];
  let code = '';
  for (const line of lines) {
    code += text.slice(start + code.length, line.start).replace(/[^\n]/g, ' ');
    code += line.text.replace(/^(\s*)#(?=[ #]|\s*$)/, '$1 ');
  }
  const edition = EDITIONS.find((year) => tags.includes(`edition${year}`));
  return [{ start, end: start + code.length, code, edition, hasHarness: tags.includes('test_harness') }];
}
