// Some of a closure's form depends on lifetimes and mutability, which only rustc knows. This is the change that
// each of its errors calls for. Those to the closure's signature are in `signature-errors.ts`.
import { capturesByMove, type Binding, type ClosurePlan } from '@dotsugar/desugar';
import { hasCode } from '../errors/json';
import { marksBorrow, marksCapture, readsCaptures, resultEscapes } from '../errors/wording';
import { isInBody, isMarked, primaryOf, type Blame, type ErrorMark } from './blame';
import { dotOf } from './dots';
import * as signature from './signature-errors';
import type { Repair } from './state';

export interface Remedy {
  /** Nothing where the error does not call for it. */
  repairFor(blame: Blame): Repair | undefined;
  /** It may not help, and is taken back if the closure is still blamed. */
  isTrial?: boolean;
}

/** In the order in which they are tried. */
export const REMEDIES: readonly Remedy[] = [
  ...[signature.widenBound, makeMutable, addMove, keepTemporaries].map((repairFor) => ({ repairFor })),
  ...[
    signature.qualifyName,
    copyElement,
    ownIndexed,
    passIndexes,
    signature.makeAsync,
    borrowReceiver,
    reborrow,
    bindPlace,
    signature.copyParameters,
    signature.castResult,
    signature.lendArgument,
    signature.callOnce,
    signature.annotateBorrows,
    signature.dropAnnotations,
    dropMove,
  ].map((repairFor) => ({ repairFor, isTrial: true })),
];

/** `words.for_each(new_log().push)`. A copy of an element is never made `mut`: the change would be lost. */
function makeMutable(blame: Blame): Repair | undefined {
  const { binding } = blame.site;
  if (!binding || binding.type || !hasCode(blame.error, 'E0596') || !marksBinding(blame)) return undefined;
  if (binding.mode === 'ref') return { binding: { mode: 'ref-mut' } };
  const isOwner = binding.mode === 'value' && (!binding.parts || binding.ownsIndexed);
  return isOwner ? { binding: { mode: 'mut' } } : undefined;
}

/** `thread::spawn(job.run)` */
function addMove({ error, file, site, marks }: Blame): Repair | undefined {
  const atHead = marks.filter(({ relation }) => relation === 'head').map(({ marked }) => marked);
  const isBorrowed = marks.some(({ relation, marked }) => relation === 'inside' && marksBorrow(marked));
  const outlives =
    (hasCode(error, 'E0373') && atHead.some((marked) => marked.is_primary)) ||
    // An `async` closure is marked whole.
    (hasCode(error, 'E0597', 'E0515') && atHead.some(marksBorrow)) ||
    (hasCode(error, 'E0597') && isBorrowed && atHead.some(marksCapture)) ||
    (hasCode(error, 'E0515') && isBorrowed && primaryOf(marks)?.relation === 'around');
  return !site.closure.isMove && capturesByMove(file.options, outlives)
    ? { closure: { isMove: true } }
    : undefined;
}

/** `items.map(cell.borrow().current().price)` */
function keepTemporaries({ error, site: { binding }, marks }: Blame): Repair | undefined {
  const isPlain = binding?.form === 'block' && !binding.type && !binding.parts;
  const fits = isPlain && hasCode(error, 'E0716') && primaryOf(marks)?.relation === 'inside';
  return fits ? { binding: { form: 'match' } } : undefined;
}

/** `ready.then(jobs[0].finish)`, where `finish` takes `self`; `header.words[1].pow`, where `header` is packed */
function copyElement(blame: Blame): Repair | undefined {
  const { error, site, marks } = blame;
  const { binding } = site;
  const fits = binding?.ownsIndexed
    ? binding.mode === 'value' && hasCode(error, 'E0382', 'E0505') && isMarked(blame, 'head')
    : binding?.mode === 'ref' &&
      ((hasCode(error, 'E0507') && marksBinding(blame)) ||
        (hasCode(error, 'E0793') && primaryOf(marks)?.relation === 'inside'));
  return fits ? { binding: { mode: 'value', ownsIndexed: undefined } } : undefined;
}

/** `thread::spawn(jobs[0].len)`. A temporary that lasts to the end of the statement may do, and is tried first. */
function ownIndexed({ error, site: { binding }, marks }: Blame): Repair | undefined {
  if (!binding?.parts || !binding.mode.startsWith('ref') || !marks.some(({ isInBinding }) => isInBinding))
    return undefined;
  if (hasCode(error, 'E0716') && binding.form === 'block') return { binding: { form: 'match' } };
  const outlives = hasCode(error, 'E0597', 'E0515', 'E0716');
  return outlives ? { binding: { mode: 'value', form: 'block', ownsIndexed: true } } : undefined;
}

/** A closure that owns `text[range]` clones the range at each call, and leaves the key of `map[&key]` where it is. */
function passIndexes(blame: Blame): Repair | undefined {
  const { error, site } = blame;
  if (!site.binding?.ownsIndexed || !hasCode(error, 'E0507', 'E0525', 'E0382', 'E0505')) return undefined;
  const borrows = hasCode(error, 'E0382', 'E0505');
  const passing: ClosurePlan['passing'] = ({ kind, parent }) => {
    if (parent?.kind !== 'ref') return borrows ? undefined : 'clone';
    return borrows && /^(?:path|field)$/.test(kind) ? 'borrow' : undefined;
  };
  const parts = isMarked(blame, 'head', 'inside') && bindingBy(blame, { passing })?.parts;
  return parts ? { binding: { parts } } : undefined;
}

/** `(0..3).map(load().name_at)`, whose results borrow from the receiver, so the closure cannot own it */
function borrowReceiver(blame: Blame): Repair | undefined {
  const { binding } = blame.site;
  if (!binding || binding.mode.startsWith('ref') || binding.parts || binding.type || !lends(blame))
    return undefined;
  return { binding: { mode: binding.mode === 'mut' ? 'ref-mut' : 'ref', form: 'match' } };
}

/** `let name = shop.owner_mut().name;`. A `&mut` in the closure lends for one call, and a `&` for as long as it likes. */
function reborrow(blame: Blame): Repair | undefined {
  const { error, site } = blame;
  const type = readsCaptures(error) ? '&_' : site.closure.isAsync && !site.binding ? '&mut _' : undefined;
  if (!type || !lends(blame) || site.binding?.parts) return undefined;
  const binding = site.binding ? {} : placeBinding(blame);
  return (
    binding && { closure: { isMove: true }, binding: { ...binding, mode: 'value', form: 'block', type } }
  );
}

/** `self.rows.iter().for_each(self.out.push)`. Before edition 2021, the closure would capture all of `self`. */
function bindPlace(blame: Blame): Repair | undefined {
  const { error, file, site } = blame;
  const clashes = hasCode(
    error,
    'E0499',
    'E0500',
    'E0501',
    'E0502',
    'E0503',
    'E0505',
    'E0506',
    'E0382',
    'E0524',
  );
  const isField = file.text.slice(site.receiver.start, site.receiver.end).includes('.');
  const fits = (clashes && file.edition < '2021' && isMarked(blame, 'head')) || lends(blame);
  const binding = fits && isField && !site.binding && placeBinding(blame);
  return binding ? { closure: { isMove: true }, binding } : undefined;
}

/** `(pair.0.push, pair.1.push)`, where the static resolver's `move` takes a value that is used again */
function dropMove(blame: Blame): Repair | undefined {
  const { error, file, site } = blame;
  const fits = !site.binding && hasCode(error, 'E0382', 'E0505', 'E0507') && isMarked(blame, 'head');
  return fits && !capturesByMove(file.options, false) ? { closure: { isMove: false } } : undefined;
}

function lends(blame: Blame): boolean {
  return resultEscapes(blame.error) && isInBody(blame);
}

/** Borrows a receiver that would stay inside the closure. The other capture policies say how it is captured. */
function placeBinding(blame: Blame): Binding | undefined {
  return blame.file.options.capture === 'inferred' ? bindingBy(blame, { bindsPlace: true }) : undefined;
}

function bindingBy(
  { file, site }: Blame,
  plan: Pick<ClosurePlan, 'passing' | 'bindsPlace'>,
): Binding | undefined {
  const bind = (): Pick<Binding, 'mode' | 'form'> => ({ mode: 'ref', form: 'block' });
  if (site.closure.hasArguments) return undefined;
  return dotOf(file, site)?.syntax.valueSite({ ...site.closure, ...plan, bind }).binding;
}

/** Whether the error is about the generated variable, or a place reached from it. */
function marksBinding(blame: Blame): boolean {
  const { marks, site } = blame;
  const isVariable = ({ relation, code }: ErrorMark): boolean =>
    relation === 'inside' && /^[(*]*(\w+)/.exec(code)?.[1] === site.binding?.name;
  return isInBody(blame) && marks.some(isVariable);
}
