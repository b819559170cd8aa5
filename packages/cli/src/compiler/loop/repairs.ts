// Finds the generated closures that an error is about, and changes them as `closure-errors.ts` says. The user's
// own closures are never changed.
import {
  contains,
  type MethodValueSite,
  type RustcDiagnostic,
  type RustcSpan,
  type Span,
} from '@dotsugar/desugar';
import { primarySpanOf } from '../errors/json';
import { immovableTypeIn, wantsAnyLifetime } from '../errors/wording';
import type { ShownSpan } from '../rustc/overlay';
import { REMEDIES, type Blame, type ErrorMark } from './closure-errors';
import { about, dotOf, sectionsOf, type Dot } from './dots';
import { touches } from './proposals';
import {
  addFinding,
  ask,
  locate,
  repaired,
  rewriteAt,
  takeStep,
  type FileState,
  type Repair,
  type Rewrite,
  type Round,
} from './state';

interface Suspect extends Blame {
  file: FileState;
  rewrite: Rewrite;
  /** Tells the error from others, also in a later round. */
  cause: string;
}

/** Each closure changes at most once in a round, since its errors describe it as it was. */
export function repairClosures(round: Round, errors: readonly RustcDiagnostic[]): boolean {
  for (const error of errors) refuseMovedReceiver(round, error);
  const suspects = errors.flatMap((error) => suspectsOf(round, error));
  const changed = new Set<Rewrite>();
  const explained = new Set<RustcDiagnostic>();

  for (const suspect of suspects) {
    if (changed.has(suspect.rewrite) || !applyRemedy(suspect)) continue;
    changed.add(suspect.rewrite);
    explained.add(suspect.error);
  }
  for (const suspect of suspects) {
    if (changed.has(suspect.rewrite) || explained.has(suspect.error)) continue;
    if (askParameters(suspect) || takeBackTrial(suspect)) changed.add(suspect.rewrite);
  }
  return changed.size > 0;
}

/** Gives each reference parameter its `&_` or `&mut _`, on trial. Tells whether there is one. */
export function annotate(file: FileState, dot: Dot, types: readonly string[], cause: string): boolean {
  const rewrite = rewriteAt(file, dot);
  if (rewrite?.site.kind !== 'method-value') return false;
  const parameters = rewrite.site.closure.parameters.map(({ name }, index) => {
    const [reference, mutable = ''] = /^&(?!'static)(?:'\w+ )?(mut )?/.exec(types[index] ?? '') ?? [];
    return reference ? { name, annotation: `&${mutable}_` } : { name };
  });
  if (!parameters.some(({ annotation }) => annotation) || !takeStep(file, 'annotate', dot.span.start))
    return false;
  rewrite.trial = undefined;
  applyRepair(rewrite, rewrite.site, { closure: { parameters } }, cause);
  return true;
}

/** The closures that an error marks, or that stand before one of its marks in the same function. */
function suspectsOf(round: Round, error: RustcDiagnostic): Suspect[] {
  const located = error.spans.flatMap((marked) => {
    const at = locate(round, marked);
    return at ? { marked, ...at } : [];
  });
  const cause = `${error.message}@${located.find(({ marked }) => marked.is_primary)?.end}`;

  return [...new Set(located.map(({ file }) => file))].flatMap((file) => {
    const own = located.filter((at) => at.file === file);
    const reach = {
      start: Math.min(...own.map(({ start }) => start)),
      end: Math.max(...own.map(({ end }) => end)),
    };
    reach.start = sectionsOf(file).find(({ end }) => end > reach.start)?.start ?? reach.start;
    return own[0]!.shown.expansions.flatMap(({ site: shownSite, span }) => {
      const rewrite =
        shownSite.kind === 'method-value' && touches(shownSite.span, reach) && rewriteAt(file, shownSite);
      if (!rewrite || rewrite.site.kind !== 'method-value') return [];
      const marks = own.map((at) => markOf(at.marked, at, span, shownSite.span));
      return { error, site: rewrite.site, marks, file, rewrite, cause };
    });
  });
}

/** How a span lies to a site's expansion. */
function markOf(marked: RustcSpan, { shown, span }: ShownSpan, expansion: Span, site: Span): ErrorMark {
  const code = shown.code.slice(span.start, span.end);
  if (!contains(expansion, span))
    return { marked, code, relation: contains(span, expansion) ? 'around' : 'apart' };
  // The receiver may hold closures of the user's, or of other sites.
  const isOwn = shown.edits.some(
    ({ generated, site: maker }) =>
      maker.start === site.start &&
      maker.end === site.end &&
      generated.start <= span.start &&
      span.start < generated.end,
  );
  return {
    marked,
    code,
    relation: isOwn && /^(?:async )?(?:move )?\|(?:.*\||$)/.test(code) ? 'head' : 'inside',
  };
}

function applyRemedy(suspect: Suspect): boolean {
  const { file, rewrite, site, cause } = suspect;
  for (const { name, repairFor, isTrial } of REMEDIES) {
    const repair = repairFor(suspect);
    if (!repair || !takeStep(file, name, site.receiver.end)) continue;
    applyRepair(rewrite, site, repair, isTrial ? cause : undefined);
    return true;
  }
  return false;
}

/** With the error that it is to remove, the repair is on trial. */
function applyRepair(
  rewrite: Rewrite,
  site: MethodValueSite,
  repair: Repair,
  cause: string | undefined,
): void {
  const { repairs, trial = { site, repairs } } = rewrite;
  rewrite.trial = cause === undefined ? undefined : { ...trial, cause };
  rewrite.site = repaired(site, repair);
  rewrite.repairs = [...repairs, repair];
}

function askParameters({ error, file, site, cause }: Suspect): boolean {
  const { parameters, hasArguments } = site.closure;
  const isBare = !hasArguments && parameters.length > 0 && parameters.every(({ annotation }) => !annotation);
  const dot = isBare && wantsAnyLifetime(error) && dotOf(file, site);
  return !!dot && ask(file, { ...about(dot), kind: 'parameters', boxing: site.boxing, cause });
}

function takeBackTrial({ rewrite, marks, cause }: Suspect): boolean {
  const { trial } = rewrite;
  const isBlamed = marks.some(({ relation }) => relation === 'head' || relation === 'inside');
  if (!trial || (!isBlamed && trial.cause !== cause)) return false;
  Object.assign(rewrite, { site: trial.site, repairs: trial.repairs, trial: undefined });
  return true;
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
