// What syntax alone says about the dots that rustc points at, and the sites that follow from it.
import {
  cached,
  capturesByMove,
  contains,
  createDotParser,
  findDocTests,
  findMarkdownTests,
  lex,
  once,
  STANDARD_MACROS,
  surfaceOf,
  type Binding,
  type Boxing,
  type DocTest,
  type DotParser,
  type DotSite,
  type DotSyntax,
  type MethodValueSite,
  type NotCalledPosition,
  type Section,
  type Site,
  type Span,
  type Tokens,
} from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import type { AboutDot, AsWritten } from '../probes/questions';
import type { ResolvedFile } from './state';

export interface FileDot extends Pick<DotSyntax, 'name' | 'span' | 'expression' | 'receiver'> {
  /** The name with its `r#` or `$`. */
  written: string;
  /** A `callee` is called in parentheses, as in `(bar.zoo)(1)`. */
  use: 'value' | 'call' | 'callee' | { notCalled: NotCalledPosition };
  /** It always means the method. rustc reads `bar::zoo` as a path, and cannot parse any other spelling. */
  spelling?: 'path' | 'other';
  /** A macro may compile it several times, with different types. */
  isInMacro: boolean;
  /** The options ask for `move`, whether or not the closure needs it. */
  isMove: boolean;
  syntax: DotSyntax;
}

/** What the compiler has said about a call so far. */
export interface CallFacts {
  arity: number;
  boxing?: Omit<Boxing, 'reusesParentheses'>;
  /** What goes before the receiver in a call through a trait. */
  adjustment?: string;
  /** How the receiver is bound, where it starts from a macro's variable that stands for no place. */
  binds?: Binding['mode'];
}

/** A file's code, or one of its doc tests. */
interface Region {
  tokens: Tokens;
  /** It is made when first needed. */
  dotParser(): DotParser;
}

interface FileSyntax extends Region {
  docComments: Span[];
  docTests?: (DocTest & { region?: Region })[];
}

type FileText = Pick<ResolvedFile, 'text' | 'edition' | 'isMarkdown' | 'sections'>;
type FileWithOptions = FileText & Pick<ResolvedFile, 'options'>;

const syntaxByFile = new WeakMap<FileText, FileSyntax>();

/** The dot whose name starts at the offset. */
export function dotAt(file: FileWithOptions, offset: number): FileDot | undefined {
  const syntax = regionAt(file, offset).dotParser().dotAt(offset);
  if (!syntax) return undefined;
  const { span, expression, receiver, position, spelling } = syntax;
  const written = file.text.slice(span.start, span.end);
  const kind = position.kind === 'called' ? 'call' : position.kind;
  return {
    span,
    expression,
    receiver,
    syntax,
    written,
    name: written.replace(/^r#/, ''),
    use:
      position.kind === 'not-called'
        ? { notCalled: position.position }
        : (kind as 'value' | 'call' | 'callee'),
    spelling: spelling && (spelling.some(({ text }) => text === '.') ? 'path' : 'other'),
    isMove: capturesByMove(file.options, false),
    isInMacro: macrosAround(file, offset).some((macro) => !STANDARD_MACROS.has(macro)),
  };
}

/** The site of the call whose `$0` starts at the offset. */
export function callWithHolesAt(file: FileWithOptions, offset: number): MethodValueSite | undefined {
  return regionAt(file, offset).dotParser().callWithHolesAt(offset, capturesByMove(file.options, false));
}

/** The dot whose name ends at the offset, or only before closing parentheses that do. */
export function dotEndingAt(file: FileWithOptions, offset: number): FileDot | undefined {
  const { tokens } = regionAt(file, offset);
  let last = tokens.indexAt(offset - 1);
  while (tokens.at(last) === ')') last--;
  if (tokens.at(last) === '>') while (last > 0 && !tokens.isOperator(last + 1, '::<')) last--;
  if (!tokens.isName(last)) return undefined;
  return dotAt(file, tokens.start(tokens.at(last - 1) === '$' ? last - 1 : last));
}

export function dotOf(file: FileWithOptions, site: Site): FileDot | undefined {
  if (site.kind === 'attribute') return undefined;
  const { receiver, qualified, method } = site;
  const { tokens } = regionAt(file, receiver.end);
  let name = tokens.indexAt(receiver.end);
  while (/^[.:]$/.test(tokens.at(name))) name++;
  if (qualified)
    for (name = tokens.indexAt(qualified.selector.end - 1); name > 0 && tokens.name(name) !== method;) name--;
  const dot = dotAt(file, tokens.start(name));
  return dot?.receiver.end === receiver.end ? dot : undefined;
}

export function about({ written, span, receiver }: FileDot): AboutDot {
  return { name: written, nameStart: span.start, receiver };
}

export function asWritten(dot: FileDot): AsWritten {
  return { ...about(dot), kind: 'as-written', form: dot.use === 'call' && !dot.spelling ? 'call' : 'value' };
}

/** The simplest site for a dot that names a method. Repairs add what else it needs. */
export function siteOf(
  { syntax, use, isMove }: FileDot,
  { arity, boxing, adjustment: prefix, binds }: CallFacts,
): DotSite {
  const plan = { boxing, adjustment: prefix === undefined ? undefined : { prefix, unsizes: false } };
  if (use === 'call' || use === 'callee') return syntax.callSite(plan);
  return syntax.valueSite({
    ...plan,
    parameters: Array.from({ length: arity }, () => ({})),
    isMove,
    isAsync: false,
    bindsName: binds !== undefined,
    bind: ({ isPlace }) => ({ mode: binds ?? (isPlace ? 'ref' : 'value'), form: 'block' }),
  });
}

export function factsOf(site: DotSite): CallFacts {
  const arity = site.kind === 'method-value' ? site.closure.parameters.length : 0;
  const binds = site.kind === 'method-value' ? site.binding?.mode : undefined;
  return { arity, boxing: site.boxing, adjustment: site.qualified?.adjustment, binds };
}

export function tokensOf(file: FileText): Tokens {
  return syntaxOf(file).tokens;
}

export function sectionsOf(file: FileText): Section[] {
  return (file.sections ??= surfaceOf(tokensOf(file)).sections);
}

export function isInMacroBody(file: FileText, { start }: Span): boolean {
  return macrosAround(file, start).includes('macro_rules');
}

export function isInDocTest(file: FileText, { start }: Span): boolean {
  return regionAt(file, start) !== syntaxOf(file);
}

export function docTestsOf(file: FileText): DocTest[] {
  const syntax = syntaxOf(file);
  return (syntax.docTests ??= file.isMarkdown
    ? findMarkdownTests(file.text)
    : findDocTests(file.text, syntax));
}

function syntaxOf(file: FileText): FileSyntax {
  return cached(syntaxByFile, file, () => regionOf(file.isMarkdown ? '' : file.text, file.edition, 0));
}

function regionAt(file: FileText, offset: number): Region {
  const syntax = syntaxOf(file);
  const point = { start: offset, end: offset };
  const { tokens, docComments } = syntax;
  const token = tokens.indexAt(offset);
  const isInAttribute = tokens.at(token - 2) === 'doc' && tokens.at(token - 1) === '=';
  const isInDocs =
    file.isMarkdown || isInAttribute || docComments.some((comment) => contains(comment, point));
  if (!isInDocs) return syntax;
  docTestsOf(file);
  const test = syntax.docTests?.find((candidate) => contains(candidate, point));
  return test ? (test.region ??= regionOf(test.code, test.edition ?? file.edition, test.start)) : syntax;
}

function regionOf(text: string, edition: FileText['edition'], base: number): FileSyntax {
  const { tokens, docComments } = lex(text, edition, base);
  return { tokens, docComments, dotParser: once(() => createDotParser(nodeHost.parser, tokens)) };
}

/** The names of the macros whose input holds an offset. */
function macrosAround(file: FileText, offset: number): string[] {
  const { tokens } = regionAt(file, offset);
  const names: string[] = [];
  for (let open = tokens.enclosing(tokens.indexAt(offset)); open >= 0; open = tokens.enclosing(open)) {
    if (tokens.at(open - 3) === 'macro_rules') names.push('macro_rules');
    else if (tokens.at(open - 1) === '!' && tokens.isName(open - 2)) names.push(tokens.name(open - 2));
  }
  return names;
}
