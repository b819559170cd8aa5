// The remedies that make a closure say more, or less, of its signature. `closure-errors.ts` has their order.
import { borrowsOf, lendingBound, onceSignature, type MethodValueSite } from '@dotsugar/desugar';
import { hasCode } from '../errors/json';
import {
  coercedResultIn,
  escapesMutableClosure,
  expectedSignatureIn,
  generalParametersIn,
  importIn,
  mayNotLiveLongEnough,
  futureOutputOf,
  wantsAnyLifetime,
  wantsAsyncClosure,
  wantsLaxerBound,
} from '../errors/wording';
import { isInBody, isMarked, primaryOf, type Blame } from './blame';
import type { Repair } from './state';

/** `retry(store.fetch)`, where `retry` takes an `impl AsyncFn(&str)` */
export function makeAsync(blame: Blame): Repair | undefined {
  const { error, site, isNamed } = blame;
  const wants =
    wantsAsyncClosure(error) || expectedSignatureIn(error, site.closure.parameters.length)?.isAsync;
  const fits = wants && !site.closure.signature && (isNamed || isMarked(blame, 'head', 'inside', 'around'));
  return fits ? { closure: { isAsync: true } } : undefined;
}

/** `let f = rules.allows; words.filter(f)`, where `&&String` becomes `&str` only if it is written */
export function copyParameters(blame: Blame): Repair | undefined {
  const { parameters, isAsync } = blame.site.closure;
  // The error about an `async` closure marks only the variable that holds it.
  const { types, isAsync: wantsAsync } = expectedSignatureIn(blame.error, parameters.length) ?? {};
  if (!isMarked(blame, 'head') && !(isAsync && wantsAsync)) return undefined;
  return (
    types && { closure: { parameters: parameters.map(({ name }, at) => ({ name, annotation: types[at] })) } }
  );
}

/** `let f = rules.allows; f(&line()); f(&line());` */
export function annotateBorrows(blame: Blame): Repair | undefined {
  const { error, site, rewrite, isNamed } = blame;
  const stated = isNamed || isMarked(blame, 'around', 'head') ? generalParametersIn(error) : undefined;
  const types = stated ?? (wantsAnyLifetime(error) ? rewrite.types?.parameters : undefined);
  return types?.length === site.closure.parameters.length ? annotated(site, types) : undefined;
}

export function annotated({ closure }: MethodValueSite, types: readonly string[]): Repair | undefined {
  const parameters = closure.parameters.map((parameter, index) => {
    const annotation = borrowsOf(types[index] ?? '_');
    const isOpen = /^(?:&(?:mut )?_)?$/.test(parameter.annotation ?? '');
    return isOpen && annotation !== '_' ? { ...parameter, annotation } : parameter;
  });
  return closure.signature ? undefined : { closure: { parameters } };
}

/** `|word: &_| words.push(word)` cannot keep `word`, and an annotation may block a coercion. */
export function dropAnnotations(blame: Blame): Repair | undefined {
  const { error, site, rewrite } = blame;
  const fits = hasCode(error, 'E0631', 'E0521') || (mayNotLiveLongEnough(error) && rewrite.types);
  if (!fits || site.closure.signature || !isMarked(blame, 'head', 'inside')) return undefined;
  const parameters = site.closure.parameters.map((parameter, index) =>
    isMeant(blame, index) ? { name: parameter.name } : parameter,
  );
  return { closure: { parameters } };
}

/** `let strip = trimmer.strip;`, where the result borrows from an argument: the one that is marked, or else all */
export function lendArgument(blame: Blame): Repair | undefined {
  const { parameters, isAsync, signature } = blame.site.closure;
  const found = blame.rewrite.types?.result ?? '_';
  const result = borrowsOf(isAsync ? futureOutputOf(found) : found);
  const fits = mayNotLiveLongEnough(blame.error) && isMarked(blame, 'head', 'inside') && result !== '_';
  if (!fits || !parameters.some(({ annotation }) => annotation)) return undefined;
  const inputs = parameters.map(({ annotation: type = '_' }, index) => {
    return { type, isLent: !!signature || isMeant(blame, index) };
  });
  return { closure: { signature: lendingBound(isAsync ? 'AsyncFn' : 'Fn', inputs, result) } };
}

/** A bound of ours decides the closure's kind too. It starts as `Fn`, which `log.record` is not. */
export function widenBound(blame: Blame): Repair | undefined {
  const { signature } = blame.site.closure;
  const trait = isInBody(blame) && wantsLaxerBound(blame.error);
  if (!signature || !trait) return undefined;
  return { closure: { signature: { ...signature, bound: signature.bound.replace(/Fn\w*\(/, `${trait}(`) } } };
}

/** `let all = rows.iter_mut;`, which can give its borrow away only if it is called once */
export function callOnce({ error, site: { closure }, marks }: Blame): Repair | undefined {
  const fits = escapesMutableClosure(error) && primaryOf(marks)?.relation === 'inside';
  if (!fits || closure.signature || closure.isAsync) return undefined;
  return { closure: { signature: onceSignature(closure.parameters.length) } };
}

/** `Some(0).map_or("none", names().at)`, where `at` gives a `&String` */
export function castResult(blame: Blame): Repair | undefined {
  const { error, site, marks, isNamed } = blame;
  const primary = primaryOf(marks);
  const isCall = primary?.relation === 'head' || (primary?.relation === 'inside' && !primary.isInBinding);
  const isBlamed = hasCode(error, 'E0308') ? isCall && site.closure.isAsync : isNamed;
  const type = isBlamed && coercedResultIn(error);
  return type ? { closure: { resultType: type } } : undefined;
}

/** `|f: &mut Formatter<'_>|`, where rustc's short name for the type is not in scope */
export function qualifyName({ error, file, site: { closure }, marks }: Blame): Repair | undefined {
  const primary = primaryOf(marks);
  const path = primary?.relation === 'inside' && /^\w+$/.test(primary.code) && importIn(error, primary.code);
  if (!path) return undefined;
  const root = file.edition === '2015' && !path.startsWith('crate::') ? '::' : '';
  const qualify = (type: string | undefined): string | undefined =>
    type?.replace(new RegExp(`(?<!:)\\b${primary.code}\\b`, 'g'), root + path);
  const { parameters, resultType, signature } = closure;
  return {
    closure: {
      parameters: parameters.map((parameter) => ({
        ...parameter,
        annotation: qualify(parameter.annotation),
      })),
      resultType: qualify(resultType),
      signature: signature && { ...signature, bound: qualify(signature.bound)! },
    },
  };
}

/** An error that marks no parameter may mean any. */
function isMeant({ marks }: Blame, index: number): boolean {
  const marked = marks.flatMap(({ parameter }) => parameter ?? []);
  return marked.length === 0 || marked.includes(index);
}
