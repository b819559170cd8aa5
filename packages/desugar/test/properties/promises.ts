// What must hold of any text. Each check throws when it does not.
import assert from 'node:assert/strict';
import { eachMapping, TraceMap } from '@jridgewell/trace-mapping';
import { createDotParser, describeWhy, expandProject, formatWhy, lex, projectOf, rewrite } from '../../src';
import { nodeHost } from '../../src/hosts/node';
import { desugar } from '../../src/hosts/node-library';

export async function checkPromises({ text, options }) {
  const { code, map, sites, diagnostics } = await desugar(text, options);
  assert.equal(
    code === null,
    diagnostics.some(({ level }) => level === 'error'),
  );
  for (const span of [...sites.map(({ span }) => span), ...diagnostics.flatMap(({ labels }) => labels)])
    assert(
      0 <= span.start && span.start <= span.end && span.end <= text.length,
      'a span is outside the text',
    );
  if (code === null) return;
  if (sites.length === 0) return assert.equal(code, text);

  checkLines(text, code, sites);
  checkMap(text, code, map, options.edition);
  // Taking an `#[autobox]` out of the middle of an item mends the item, and so may bring sites to light.
  if (/[^;{}\]\s]\s*#\[autobox\]/.test(text)) return;
  const again = await desugar(code, options);
  assert.deepEqual(again.sites, [], 'a second expansion finds sites');
}

/** Line ends and comments stay, and only lines with sugar change. */
function checkLines(text, code, sites) {
  const lineOf = (offset) => text.slice(0, offset).split('\n').length - 1;
  const ranges = sites.map(({ span }) => [lineOf(span.start), lineOf(span.end)]);
  const [before, after] = [text.split('\n'), code.split('\n')];
  assert.equal(after.length, before.length, 'the number of lines changed');
  before.forEach((line, index) => {
    if (!ranges.some(([first, last]) => first <= index && index <= last)) assert.equal(after[index], line);
    const form = (each) => each.match(/^\ufeff|\r$|\/\*|\*\/|\/\//g);
    assert.deepEqual(form(after[index]), form(line), `line ${index + 1} lost a comment or its end`);
  });
}

/** Each mapping joins equal characters, and each name or literal outside a doc test is the start of one. */
function checkMap(text, code, map, edition) {
  const lineStarts = (source) => [0, ...[...source.matchAll(/\n/g)].map(({ index }) => index + 1)];
  const [before, after] = [lineStarts(text), lineStarts(code)];
  const generatedAt = new Map();
  eachMapping(new TraceMap(map), ({ originalLine, originalColumn, generatedLine, generatedColumn }) => {
    generatedAt.set(before[originalLine - 1] + originalColumn, after[generatedLine - 1] + generatedColumn);
  });
  const { tokens } = lex(text, edition);
  assert.equal(lex(code, edition).fault, undefined, 'the output has unmatched delimiters');
  // The tokens of `#[autobox]`, `$0` and `.Trait::method` are written anew, or not at all.
  const isRewritten = (index) =>
    tokens.at(index) === 'autobox' || tokens.at(index - 1) === '$' || isInQualifiedPath(tokens, index);
  for (let index = 0; index < tokens.length; index++) {
    if (!/^[\w"]/.test(tokens.source(index)) || isRewritten(index)) continue;
    const generated = generatedAt.get(tokens.start(index));
    // Mappings start at words, and two tokens may make one, as in `0..` or `""x`.
    if (generated === undefined && /\w/.test(text[tokens.start(index) - 1] ?? '')) continue;
    assert(
      code.startsWith(tokens.source(index), generated ?? Infinity),
      `\`${tokens.source(index)}\` is not mapped to itself`,
    );
  }
}

function isInQualifiedPath(tokens, index) {
  for (let dot = index - 1; dot >= 0 && dot > index - 30; dot--) {
    if (tokens.at(dot) === '.') return tokens.isOperator(dot + 1, '::') || tokens.isOperator(dot + 2, '::');
  }
  return false;
}

/** `explain` answers or declines at any dot, and so does the dot parser, whose sites can be written out. */
export function checkDots({ text, options }) {
  const { explain, sources } = expandProject(nodeHost, projectOf({ 'input.rs': text }, options));
  const dotParser = createDotParser(nodeHost.parser, lex(text, options.edition).tokens);
  for (const { 0: dot, index } of text.matchAll(/(?:\.|::)\s*(?=[\p{L}_$])/gu)) {
    const offset = index + dot.length;
    const explanation = explain('input.rs', offset);
    if (explanation) assert.notEqual(formatWhy(describeWhy(explanation, sources)), '');

    const found = dotParser.dotAt(offset);
    if (!found) continue;
    const { receiver, span, position } = found;
    assert(
      receiver.start < receiver.end && receiver.end <= span.start,
      'the receiver is not before the name',
    );
    const site =
      position.kind === 'called' || position.kind === 'callee'
        ? found.callSite({ boxing: { constructors: ['Box::new'], derefs: 0 } })
        : found.valueSite({
            parameters: [{}],
            isMove: false,
            isAsync: false,
            bind: () => ({ mode: 'value', form: 'block' }),
          });
    const { code } = rewrite(text, [site]);
    checkLines(text, code, [site]);
    assert.equal(
      lex(code, options.edition).fault,
      undefined,
      'a site made from syntax has unmatched delimiters',
    );
  }
}

/** Two layouts of the same tokens have the same sites and diagnostics. */
export async function checkSameSites({ text, changed, options }) {
  const outcomeOf = async (source) => {
    const { code, sites, diagnostics } = await desugar(source, options);
    const tokens = code === null ? undefined : lex(code, options.edition).tokens;
    const words = Array.from({ length: tokens?.length ?? 0 }, (_, index) => tokens.source(index));
    return {
      sites: sites.map(({ kind, method }) => `${kind} ${method}`),
      diagnostics: diagnostics.map(({ level, code }) => `${level} ${code}`),
      // Parentheses that have no use are kept where they hold a comment, and so is what they hold.
      words: words.filter((word) => /^\w/.test(word) && word !== 'mut').join(' '),
    };
  };
  assert.deepEqual(await outcomeOf(changed), await outcomeOf(text));
}
