// The text of a file as one run of rustc is shown it, with the way back to the user's text.
import {
  contains,
  generatedSpan,
  hull,
  mainAround,
  originalOffset,
  rewrite,
  shifted,
  type Edit,
  type Replacement,
  type Site,
  type Snippet,
  type Span,
} from '@dotsugar/desugar';
import { CLOSURE, NO_ATTRIBUTE, RECEIVER, statementsFor, type DotQuestion, type Question } from './questions';

/** Probes set this, so a question under it costs a real build nothing. */
export const PROBE_CFG = 'dotsugar_probe';

/** Plain data, because later crates map their diagnostics through it. */
export interface ShownFile {
  realPath: string;
  text: string;
  /** A snippet is shown inside a `fn main`. */
  snippet?: Snippet;
  code: string;
  edits: Edit[];
  /** Each site, and where its expansion stands in `code`. */
  expansions: { site: Site; span: Span }[];
  questions: PlacedQuestion[];
}

export interface PlacedQuestion {
  question: Question;
  span: Span;
  /** For each statement, the part whose errors count. That leaves out the copy of the receiver. */
  statements: Record<string, Span>;
}

export interface Showing {
  sites: readonly Site[];
  questions?: readonly Question[];
  /** Function bodies to leave out, in order. */
  omitted?: readonly Span[];
  /** The questions are part of a real build, for the probes of the crates that use its macros. */
  isForOthers?: boolean;
}

interface Splice extends Replacement {
  site: Span;
  /** Its spans count from the start of `text`. */
  placed?: PlacedQuestion;
}

export function showFile(
  { realPath, text, snippet }: Pick<ShownFile, 'realPath' | 'text' | 'snippet'>,
  showing: Showing,
): ShownFile {
  const { questions = [], omitted = [], isForOthers = false } = showing;
  const asked = new Set(questions.map((question) => question.kind === 'attribute' && question.span.start));
  const sites = showing.sites.filter(
    ({ kind, span }) =>
      !(kind === 'attribute' && asked.has(span.start)) && !omitted.some((body) => contains(body, span)),
  );
  const { code, edits, siteSpans } = rewrite(text, sites);
  const expansions = sites.map((site, index) => ({ site, span: siteSpans[index]! }));
  const shown: ShownFile = { realPath, text, snippet, code, edits, expansions, questions: [] };

  // Of two questions that open at one place, the outer comes first.
  const pairs = questions
    .map((question) =>
      question.kind === 'attribute'
        ? attributeSplices(shown, question)
        : dotSplices(shown, question, isForOthers),
    )
    .sort((first, second) => second.at(-1)!.start - first.at(-1)!.start);
  const omissions = omitted.map((body) => ({
    ...generatedSpan(edits, body),
    text: '{ loop {} }',
    site: body,
  }));
  const { before = [], after = [] } = snippet ? mainAround(snippet, edits, code.length) : {};
  const inserted = (added: Replacement): Splice => {
    const place = originalOffset(edits, added.start);
    return { ...added, site: { start: place, end: place } };
  };
  const splices = [...before.map(inserted), ...omissions, ...pairs.flat(), ...after.map(inserted)].sort(
    (first, second) => first.start - second.start,
  );
  return splices.length === 0 ? shown : spliced(shown, splices);
}

/** The attribute stays, after one that is an error wherever it is compiled. */
function attributeSplices({ edits }: ShownFile, question: Question & { kind: 'attribute' }): Splice[] {
  const { start, end } = generatedSpan(edits, question.span);
  const every = { start: 0, end: NO_ATTRIBUTE.length };
  const written = { start: every.end, end: every.end + end - start };
  const placed = { question, span: { start: 0, end: written.end }, statements: { every, written } };
  return [{ start, end: start, text: NO_ATTRIBUTE, site: question.span, placed }];
}

/** The statements go in a block around the closure, or around the receiver of any other dot. */
function dotSplices(shown: ShownFile, question: DotQuestion, isForOthers: boolean): Splice[] {
  const { receiver } = question;
  const own = shown.expansions.find(
    ({ site }) => site.kind !== 'attribute' && site.receiver.end === receiver.end,
  );
  const { start, end } = own?.site.kind === 'method-value' ? own.span : expandedSpan(shown, receiver);
  let copy = expandedReceiver(shown, 'copied' in question ? question.copied : receiver);
  // In a real build, every line must keep its number.
  if (isForOthers) copy = copy.replace(/("(?:\\.|[^"\\])*")|\/\/.*/g, '$1').replace(/\r?\n/g, ' ');

  // In `Box::new(*job).end()`, the block must not move `job`.
  const isBehindPointer = own?.site.kind === 'autobox' && Boolean(own.site.boxing?.derefs);
  const followsClosure = question.kind === 'types';
  let text = followsClosure ? '; ' : `(${isBehindPointer ? '*' : ''}{ `;
  text += `${isForOthers ? `#[cfg(${PROBE_CFG})] ` : ''}{ `;
  const statements: Record<string, Span> = {};
  for (const [key, statement] of Object.entries(statementsFor(question))) {
    const whole = statement.split(RECEIVER).join(copy);
    const isPath = question.kind === 'as-written' && question.form === 'path';
    const counted = isPath ? whole : statement.slice(statement.lastIndexOf(RECEIVER) + 1);
    text += whole;
    statements[key] = { start: text.length - counted.length, end: text.length };
    text += ' ';
  }
  text += isBehindPointer ? '} &' : '} ';
  const placed = { question, span: { start: 0, end: text.length }, statements };
  if (followsClosure) {
    return [
      { start, end: start, text: `({ let ${CLOSURE} = `, site: receiver },
      { start: end, end, text: `${text}${CLOSURE} })`, site: receiver, placed },
    ];
  }
  return [
    { start, end: start, text, site: receiver, placed },
    { start: end, end, text: ' })', site: receiver },
  ];
}

/** The receiver's code, with the sites inside it expanded and no others. */
function expandedReceiver({ text, expansions }: ShownFile, receiver: Span): string {
  const nested = expansions.map(({ site }) => site).filter(({ span }) => contains(receiver, span));
  return rewrite(text.slice(receiver.start, receiver.end), shifted(nested, -receiver.start)).code;
}

/** Where an expression stands, with all that the sites inside it added at its ends. */
function expandedSpan({ edits, expansions }: ShownFile, original: Span): Span {
  const inside = expansions.flatMap(({ site, span }) => (contains(original, site.span) ? span : []));
  return hull(generatedSpan(edits, original), inside);
}

/** Applies changes to the code. They are in order, and none cuts into an edit. */
function spliced(shown: ShownFile, splices: readonly Splice[]): ShownFile {
  const edits: Edit[] = [];
  const questions: PlacedQuestion[] = [];
  const steps: Edit[] = [];
  let [code, copied, nextEdit] = ['', 0, 0];

  const passEdits = (limit: number): void => {
    for (let edit; (edit = shown.edits[nextEdit]) && edit.generated.end <= limit; nextEdit++)
      edits.push({ ...edit, generated: shifted(edit.generated, code.length - copied) });
  };
  for (const { start, end, text, site, placed } of splices) {
    passEdits(start);
    code += shown.code.slice(copied, start);
    const generated = { start: code.length, end: code.length + text.length };
    const at = originalOffset(shown.edits, start);
    edits.push({ original: { start: at, end: at + end - start }, generated, site });
    steps.push({ original: { start, end }, generated, site });
    if (placed) {
      const { question, ...spans } = placed;
      questions.push({ question, ...shifted(spans, code.length) });
    }
    code += text;
    copied = end;
  }
  passEdits(Infinity);
  code += shown.code.slice(copied);
  const expansions = shown.expansions.map(({ site, span }) => ({ site, span: generatedSpan(steps, span) }));
  return { ...shown, code, edits, expansions, questions };
}
