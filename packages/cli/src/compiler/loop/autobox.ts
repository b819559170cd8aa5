// Finds the facts that autobox's rules need. A first probe finds the pointers that have a method of the name,
// and a second one how it is declared. Both look at two steps of autoderef at a time.
import {
  annotatedImplsIn,
  autoboxRefusal,
  constructorsOf,
  declarationAt,
  lastNameIn,
  originalSpan,
  unlistedPointers,
  type Declaration,
  type Pointer,
  type RustcSpan,
} from '@dotsugar/desugar';
import { hasCode } from '../errors/json';
import {
  arityIn,
  definitionIn,
  rejectsUnsized,
  namesMethod,
  receiverTypeIn,
  similarSignatureIn,
} from '../errors/wording';
import type { ErrorsByKey, Wrapping, WrappingQuestion } from '../probes/questions';
import { about, tokensOf, type FileDot } from './dots';
import { acceptMethod } from './methods';
import { addFinding, ask, takeStep, type CrateState, type FileState, type Round } from './state';

const PLAIN: Pointer[][] = [['box'], ['rc'], ['arc']];
const PINNED: Pointer[][] = PLAIN.map((inner) => ['pin', ...inner]);
/** A longer chain of `Deref` impls is a cycle. */
const MAX_DEREFS = 24;

/** Starts after so many `*`. With `box`, rustc has said that a box has the method, which saves the first probe. */
export function wrappingQuestion(
  { options }: FileState,
  dot: FileDot,
  from: number | 'box',
): WrappingQuestion {
  const candidatesOf = (nests: Pointer[][], first: number): Wrapping[] =>
    [first, first + 1].flatMap((derefs) => nests.map((pointers) => ({ pointers, derefs })));
  if (from === 'box')
    return { ...about(dot), kind: 'declaration', candidates: candidatesOf([['box']], 0), nextDerefs: 0 };

  const single = [...PLAIN, ...PINNED];
  const nests = options.pointers.some((pointer) => pointer !== 'box')
    ? [...nestsOf(single, 2), ...nestsOf(PLAIN, 3)]
    : nestsOf(PLAIN, 2);
  return {
    ...about(dot),
    kind: 'wrappings',
    candidates: candidatesOf([...single, ...nests], from),
    nextDerefs: from + 2,
  };
}

/** Goes on with the wrappings that have the name, without those that only reach it through a simpler one. */
export function takeWrappings(
  file: FileState,
  dot: FileDot,
  question: WrappingQuestion,
  answer: ErrorsByKey,
): boolean {
  if (answer('compiled').length === 0) return false;
  // In `apply(&base.pow)`, Rust 1.85 sees only the methods that return the expected type.
  const method = dot.use === 'call' ? undefined : answer('unwrapped').find(namesMethod);
  if (method)
    return (
      takeStep(file, 'method', dot.span.start) && acceptMethod(file, dot, { arity: arityIn(method) ?? 0 })
    );
  const viable = question.candidates.filter(
    (_, index) => !answer(`value${index}`).some((error) => hasCode(error, 'E0609', 'E0610', 'E0614')),
  );
  const reaches = (outer: Wrapping, inner: Wrapping): boolean =>
    outer.derefs === inner.derefs &&
    inner !== outer &&
    `,${constructorsOf(outer.pointers)}`.endsWith(`,${constructorsOf(inner.pointers)}`);
  const candidates = viable.filter((outer) => !viable.some((inner) => reaches(outer, inner)));
  if (candidates.length === 0) return lookDeeper(file, dot, question, answer);
  return ask(file, { ...question, kind: 'declaration', candidates });
}

/** Takes the first wrapping whose method has that very type as `self`, which `impl Close for Box<Job>` has not. */
export function takeDeclaration(
  round: Round,
  file: FileState,
  dot: FileDot,
  question: WrappingQuestion,
  answer: ErrorsByKey,
): boolean {
  const needsOption = ({ pointers }: Wrapping): number =>
    Number(unlistedPointers(file.options, pointers).length > 0);
  const ordered = [...question.candidates.entries()].sort(([, a], [, b]) => needsOption(a) - needsOption(b));
  for (const [index, { pointers, derefs }] of ordered) {
    const errors = answer(`call${index}`);
    const call = errors.find((error) => hasCode(error, 'E0061'));
    if (!call || errors.some((error) => hasCode(error, 'E0624'))) continue;
    const similar = answer(`misspelled${index}`).flatMap(
      (error) => similarSignatureIn(error, dot.name) ?? [],
    );
    const declaration = declarationOf(round, [definitionIn(call), similar[0]]);
    if (!declaration?.takesPointer) continue;

    const valueType = receiverTypeIn(answer(`type${index}`));
    const refusal = autoboxRefusal(file.options, {
      pointers,
      isAnnotated: declaration.isAnnotated || hasAnnotatedImpl(round.crate, declaration, dot.name, valueType),
      isSized: !errors.some(rejectsUnsized),
      // Where there is no `*`, the borrow checker has the last word: see `refuseMovedReceiver`.
      isMovable: derefs === 0 || answer(`copy${index}`).length === 0,
    });
    if (!refusal) {
      const constructors = constructorsOf(pointers).map((path) => writtenPath(path, answer));
      return acceptMethod(file, dot, { arity: arityIn(call) ?? 0, boxing: { constructors, derefs } });
    }
    const { span, name, expression, receiver } = dot;
    addFinding(file, { code: 'cannot-autobox', span, name, expression, receiver, valueType, ...refusal });
    return false;
  }
  return lookDeeper(file, dot, question, answer);
}

function lookDeeper(
  file: FileState,
  dot: FileDot,
  { nextDerefs }: WrappingQuestion,
  answer: ErrorsByKey,
): boolean {
  const goesOn = answer('compiled').length > 0 && answer('deeper').length === 0 && nextDerefs < MAX_DEREFS;
  return goesOn && ask(file, wrappingQuestion(file, dot, nextDerefs));
}

/** A method that a `macro_rules!` macro declares has its name in the invocation, and its signature in the macro. */
function declarationOf(
  { overlay }: Round,
  marks: readonly (RustcSpan | undefined)[],
): Declaration | undefined {
  const places = marks.flatMap((marked) => (marked && overlay.locate(marked)) ?? []);
  for (const { shown, span } of places) {
    const found = declarationAt(
      tokensOf({ text: shown.text, edition: '2021' }),
      originalSpan(shown.edits, span),
    );
    if (found) return found;
  }
  // A procedural macro wrote it. The value has no such method, and its pointer has one.
  return places.length > 0 ? { takesPointer: true, isAnnotated: false } : undefined;
}

function hasAnnotatedImpl(
  crate: CrateState,
  declared: Declaration,
  name: string,
  valueType: string,
): boolean {
  const own = [...crate.files.values()].flatMap((file) => annotatedImplsOf(file));
  const head = lastNameIn(valueType);
  return [...own, ...crate.annotatedImpls].some(
    ({ trait, type = head, method = name }) => trait === declared.trait && type === head && method === name,
  );
}

export function annotatedImplsOf(file: FileState): ReturnType<typeof annotatedImplsIn> {
  return file.text.includes('autobox') ? annotatedImplsIn(tokensOf(file)) : [];
}

function writtenPath(inAlloc: string, answer: ErrorsByKey): string {
  if (inAlloc.startsWith('boxed::') && answer('prelude').length === 0) return inAlloc.slice('boxed::'.length);
  return `::${answer('std').length === 0 ? 'std' : 'alloc'}::${inAlloc}`;
}

function nestsOf(layers: readonly Pointer[][], depth: number): Pointer[][] {
  if (depth === 0) return [[]];
  return nestsOf(layers, depth - 1).flatMap((inner) => layers.map((layer) => [...layer, ...inner]));
}
