// Changes generated closures as `closure-errors.ts` says, and takes back what did not help. The user's own
// closures are never changed.
import type { MethodValueSite, RustcDiagnostic } from '@dotsugar/desugar';
import { primarySpanOf } from '../errors/json';
import {
  closuresNamedIn,
  expectedDataIn,
  immovableTypeIn,
  mayNotLiveLongEnough,
  revealedTypeIn,
  wantsAnyLifetime,
} from '../errors/wording';
import type { ErrorsByKey } from '../probes/questions';
import { blamesOf, isMarked, primaryOf, type Blame } from './blame';
import { REMEDIES, type Remedy } from './closure-errors';
import { about, dotOf, type FileDot } from './dots';
import { refuseUncalled } from './methods';
import { annotated } from './signature-errors';
import {
  addFinding,
  ask,
  locate,
  repaired,
  rewriteAt,
  takeStep,
  type FileState,
  type Repair,
  type Round,
} from './state';
import { askWhatIsHidden } from './warnings';

/** Each form costs a run of rustc, which a mistake of the user's must not multiply without end. */
const MAX_FORMS = 16;

/** Each closure changes at most once in a round, since its errors describe it as it was. */
export function repairClosures(round: Round, errors: readonly RustcDiagnostic[]): boolean {
  for (const error of errors) refuseMovedReceiver(round, error);
  const blames = errors.flatMap((error) => blamesOf(round, error));
  const changed = new Set<Blame['rewrite']>();
  const explained = new Set<RustcDiagnostic>();
  const attempt = (change: (blame: Blame) => boolean): void => {
    const open = blames.filter(({ error }) => !explained.has(error));
    for (const blame of open) {
      if (changed.has(blame.rewrite) || !change(blame)) continue;
      changed.add(blame.rewrite);
      explained.add(blame.error);
    }
  };

  attempt(refuseAsData);
  for (const remedy of REMEDIES) attempt((blame) => applyRemedy(remedy, blame));
  attempt(askTypes);
  attempt(takeBackTrial);
  return changed.size > 0;
}

/** Notes the closure's signature, and annotates its borrows on trial. Tells whether it has any. */
export function takeTypes(file: FileState, dot: FileDot, cause: string, answer: ErrorsByKey): boolean {
  const rewrite = rewriteAt(file, dot);
  if (rewrite?.site.kind !== 'method-value') return false;
  const { site } = rewrite;
  const typeAt = (index: number): string => revealedTypeIn(answer(`type${index}`));
  rewrite.types = {
    parameters: site.closure.parameters.map((_, index) => typeAt(index)),
    result: typeAt(site.closure.parameters.length),
  };
  return applyRepair({ file, rewrite, site }, annotated(site, rewrite.types.parameters), cause);
}

function applyRemedy({ repairFor, isTrial }: Remedy, blame: Blame): boolean {
  return applyRepair(blame, repairFor(blame), isTrial ? blame.cause : undefined);
}

/** With the error that it is to remove, the repair is on trial. No form is tried twice, and so the search ends. */
function applyRepair(
  { file, rewrite, site }: Pick<Blame, 'file' | 'rewrite' | 'site'>,
  repair: Repair | undefined,
  cause: string | undefined,
): boolean {
  if (!repair) return false;
  const { repairs, trials = [], forms = [formOf(site)] } = rewrite;
  const next = repaired(site, repair);
  if (forms.length >= MAX_FORMS || forms.includes(formOf(next))) return false;
  takeStep(file, 'repair', site.receiver.end);
  Object.assign(rewrite, { site: next, repairs: [...repairs, repair], forms: [...forms, formOf(next)] });
  if (cause !== undefined) rewrite.trials = [...trials, { site, repairs, cause }];
  const dot = dotOf(file, site);
  if (dot) askWhatIsHidden(file, dot, next);
  return true;
}

function formOf({ closure, binding }: MethodValueSite): string {
  return JSON.stringify([closure, binding]);
}

function askTypes(blame: Blame): boolean {
  const { error, file, site, isNamed, cause } = blame;
  const { parameters, hasArguments, isAsync } = site.closure;
  const isSuspect = wantsAnyLifetime(error)
    ? isNamed || closuresNamedIn(error).length === 0
    : mayNotLiveLongEnough(error) &&
      parameters.some(({ annotation }) => annotation) &&
      isMarked(blame, 'inside');
  const dot = isSuspect && !hasArguments && parameters.length > 0 && dotOf(file, site);
  return !!dot && ask(file, { ...about(dot), kind: 'types', arity: parameters.length, isAsync, cause });
}

function takeBackTrial(blame: Blame): boolean {
  const { rewrite, isNamed, cause } = blame;
  const trial = rewrite.trials?.at(-1);
  if (!trial || !(isNamed || isMarked(blame, 'head', 'inside') || trial.cause === cause)) return false;
  Object.assign(rewrite, { site: trial.site, repairs: trial.repairs, trials: rewrite.trials!.slice(0, -1) });
  return true;
}

/** `let size: usize = word.len;` */
function refuseAsData({ error, file, site, marks, isNamed }: Blame): boolean {
  const expected = expectedDataIn(error);
  const relation = primaryOf(marks)?.relation;
  const dot = expected && (relation === 'head' || (relation === 'inside' && isNamed)) && dotOf(file, site);
  if (!dot || dot.spelling || site.closure.hasArguments) return false;
  const [, reference, pointer] = /^(?:(&(?:mut )?)|(Box|Rc|Arc)<)\(?dyn .*\bFn/.exec(expected) ?? [];
  return refuseUncalled(file, dot, {
    position: 'expected-type',
    arity: site.closure.parameters.length,
    expected,
    pointer: reference ?? (pointer && `${pointer}::new`),
  });
}

/** `jobs[0].end()` has the type that autobox needs, and only the borrow checker objects. */
function refuseMovedReceiver(round: Round, error: RustcDiagnostic): void {
  const valueType = immovableTypeIn(error);
  const at = valueType === undefined ? undefined : locate(round, primarySpanOf(error));
  const site = at && rewriteAt(at.file, { receiver: at })?.site;
  const dot = site?.boxing && dotOf(at!.file, site);
  if (!at || !dot || valueType === undefined) return;
  const { span, name, expression, receiver } = dot;
  addFinding(at.file, {
    code: 'cannot-autobox',
    reason: 'not-owned',
    span,
    name,
    expression,
    receiver,
    valueType,
  });
}
