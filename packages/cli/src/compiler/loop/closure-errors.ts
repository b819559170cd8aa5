// Some of a closure's form depends on lifetimes and mutability, which only rustc knows. This is the change that
// each of its errors calls for.
import type { Binding, MethodValueSite, RustcDiagnostic, RustcSpan } from '@dotsugar/desugar';
import { hasCode } from '../errors/json';
import {
  expectedParametersIn,
  marksBorrow,
  marksCapture,
  mayNotLiveLongEnough,
  resultEscapes,
  wantsAsyncClosure,
} from '../errors/wording';
import type { Repair } from './state';

/** An error, as it bears on one generated closure. */
export interface Blame {
  error: RustcDiagnostic;
  site: MethodValueSite;
  /** Its spans in the closure's file. */
  marks: ErrorMark[];
}

export interface ErrorMark {
  marked: RustcSpan;
  /** `head` starts at the closure's `|…|`, `inside` is any other part of the expansion, and `around` holds it all. */
  relation: 'head' | 'inside' | 'around' | 'apart';
  code: string;
}

interface Remedy {
  name: string;
  /** Nothing where the error does not call for it. */
  repairFor(blame: Blame): Repair | undefined;
  /** It may not help, and is taken back if the closure is still blamed. */
  isTrial?: boolean;
}

/** In the order in which they are tried. Each is applied at most once to a site. */
export const REMEDIES: readonly Remedy[] = [
  { name: 'move', repairFor: addMove },
  { name: 'mut', repairFor: makeMutable },
  { name: 'match', repairFor: keepTemporaries },
  { name: 'async', repairFor: makeAsync, isTrial: true },
  { name: 'borrow', repairFor: borrowReceiver, isTrial: true },
  { name: 'own', repairFor: ownReceiver, isTrial: true },
  { name: 'signature', repairFor: copySignature, isTrial: true },
  { name: 'unannotate', repairFor: dropAnnotations, isTrial: true },
  { name: 'unmove', repairFor: dropMove, isTrial: true },
];

/** `thread::spawn(job.run)` */
function addMove({ error, site, marks }: Blame): Repair | undefined {
  const atHead = marks.filter(({ relation }) => relation === 'head').map(({ marked }) => marked);
  const isBorrowed = marks.some(({ relation, marked }) => relation === 'inside' && marksBorrow(marked));
  const outlives =
    (hasCode(error, 'E0373') && atHead.some((marked) => marked.is_primary)) ||
    (hasCode(error, 'E0597') && isBorrowed && atHead.some(marksCapture)) ||
    (hasCode(error, 'E0515') && isBorrowed && primaryOf(marks)?.relation === 'around');
  return outlives && !site.closure.isMove ? { closure: { isMove: true } } : undefined;
}

/** `words.for_each(new_log().push)` */
function makeMutable({ error, site: { binding }, marks }: Blame): Repair | undefined {
  if (!binding || !hasCode(error, 'E0596') || !marksBinding(marks, binding)) return undefined;
  if (binding.mode === 'ref') return { binding: { mode: 'ref-mut' } };
  return binding.mode === 'value' ? { binding: { mode: 'mut' } } : undefined;
}

/** `items.map(cell.borrow().current().price)` */
function keepTemporaries({ error, site, marks }: Blame): Repair | undefined {
  const fits =
    site.binding?.form === 'block' && hasCode(error, 'E0716') && primaryOf(marks)?.relation === 'inside';
  return fits ? { binding: { form: 'match' } } : undefined;
}

/** `retry(store.fetch)`, where `retry` takes an `impl AsyncFn(&str)` */
function makeAsync({ error, site, marks }: Blame): Repair | undefined {
  const fits =
    !site.closure.isAsync && marks.some(({ relation }) => relation !== 'apart') && wantsAsyncClosure(error);
  return fits ? { closure: { isAsync: true } } : undefined;
}

/** `(0..3).map(load().name_at)`, whose results borrow from the receiver, so the closure cannot own it */
function borrowReceiver({ error, site: { binding }, marks }: Blame): Repair | undefined {
  if (binding?.mode !== 'value' && binding?.mode !== 'mut') return undefined;
  if (!resultEscapes(error) || primaryOf(marks)?.relation !== 'inside') return undefined;
  return { binding: { mode: binding.mode === 'mut' ? 'ref-mut' : 'ref', form: 'match' } };
}

/** `ready.then(jobs[0].finish)`, where `finish` takes `self` */
function ownReceiver({ error, site: { binding }, marks }: Blame): Repair | undefined {
  const fits = binding?.mode === 'ref' && hasCode(error, 'E0507') && marksBinding(marks, binding);
  return fits ? { binding: { mode: 'value' } } : undefined;
}

/** Where the expected signature does not reach the closure, `&String` becomes `&str` only if it is written. */
function copySignature({ error, site, marks }: Blame): Repair | undefined {
  if (!hasCode(error, 'E0631') || !marks.some(({ relation }) => relation === 'head')) return undefined;
  const types = expectedParametersIn(error);
  const parameters = site.closure.parameters.map(({ name }, index) => ({ name, annotation: types[index] }));
  return types.length === parameters.length ? { closure: { parameters } } : undefined;
}

/** `|word: &_| rules.stem(word)` cannot return a borrow of `word`, and may block a coercion. */
function dropAnnotations({ error, site, marks }: Blame): Repair | undefined {
  const { parameters } = site.closure;
  const isBlamed = marks.some(({ relation }) => relation === 'head' || relation === 'inside');
  const fits = mayNotLiveLongEnough(error) || hasCode(error, 'E0631');
  if (!fits || !isBlamed || !parameters.some(({ annotation }) => annotation)) return undefined;
  return { closure: { parameters: parameters.map(({ name }) => ({ name })) } };
}

/** The static resolver's `move` takes a value that is used again. */
function dropMove({ error, site, marks }: Blame): Repair | undefined {
  if (!site.closure.isMove || site.binding || !hasCode(error, 'E0382', 'E0505', 'E0507')) return undefined;
  return marks.some(({ relation }) => relation === 'head') ? { closure: { isMove: false } } : undefined;
}

function primaryOf(marks: readonly ErrorMark[]): ErrorMark | undefined {
  return marks.find(({ marked }) => marked.is_primary);
}

/** Whether the error is about the generated variable, or a place reached from it. */
function marksBinding(marks: readonly ErrorMark[], { name }: Binding): boolean {
  const primary = primaryOf(marks);
  return primary?.relation === 'inside' && /^[(*]*(\w+)/.exec(primary.code)?.[1] === name;
}
