// What a survey reads off one body, before anything is respelled.
import type { SugarCandidate } from '../inverse/candidate';
import { placeholderCandidate } from '../inverse/closures';
import { shapeOf, type ClosureExpr } from '../inverse/shapes';
import type { BodyAnalysis } from '../sites/body-sites';
import type { Span } from '../span';
import { descendantsOf } from '../syntax/ast';
import { receiverKindOf } from './items';
import type { Measure } from './measures';

export type Count = (measure: Measure, span: Span) => void;

export function closuresIn({ block }: BodyAnalysis): ClosureExpr[] {
  return [...descendantsOf(block)].filter((expr) => expr.kind === 'closure').filter(({ holes }) => !holes);
}

/** Counts all but those of the simple shape, which wait for their trial. Returns what placeholders may spell. */
export function countClosures(
  closures: readonly ClosureExpr[],
  { inference }: BodyAnalysis,
  count: Count,
): SugarCandidate[] {
  const candidates = closures.flatMap((closure) => {
    const shape = shapeOf(closure, inference.request.dialect.tokens);
    if (shape.kind === 'simple') return [];
    count(shape.kind === 'near-miss' ? `nearMisses.${shape.reason}` : 'otherClosures', closure);
    return placeholderCandidate(closure, inference) ?? [];
  });
  return candidates.sort((left, right) => left.siteEnd - right.siteEnd);
}

/** Returns how many dots the body has. `conflictNames` are those that some type has as a field and as a method. */
export function countDots(
  { inference }: BodyAnalysis,
  conflictNames: ReadonlySet<string>,
  count: Count,
): number {
  for (const { expr, meaning } of inference.dots.values()) {
    if (meaning.kind === 'unknown' || meaning.kind === 'missing') {
      count('unresolved.dots', expr.nameSpan);
      const isUsedAsPlace = expr.parent?.start === expr.start && PLACE_USERS.test(expr.parent.kind);
      if (expr.kind === 'field' && conflictNames.has(expr.name) && !isUsedAsPlace)
        count('unresolved.conflictUses', expr.nameSpan);
    } else if (meaning.kind === 'method' && expr.kind === 'method-call') {
      const kind =
        inference.world.hasPointerMethod(expr.name) && receiverKindOf(meaning.pick.member, inference.lang);
      if (kind) count(`${kind}.calls`, expr.nameSpan);
    }
  }
  return inference.dots.size;
}

/** No policy flags a name that these start with. */
const PLACE_USERS = /^(?:field|method-call|index|try|await|assign)$/;

/** Counts the calls such as `Trait::method(&value)`, which the `qualified` spelling could write after a dot. */
export function countTraitCalls({ block, inference }: BodyAnalysis, count: Count): void {
  const { scope } = inference.request.source;
  for (const expr of descendantsOf(block)) {
    if (expr.kind !== 'call' || expr.callee.kind !== 'path') continue;
    const { path } = expr.callee;
    const name = path.segments.at(-1)?.name ?? '';
    if (path.qualifier || path.segments.length < 2 || !inference.world.hasMethod(name)) continue;
    const owner = scope.crate.program.names.resolveFully(
      scope,
      { ...path, segments: path.segments.slice(0, -1) },
      'type',
    );
    const method = owner !== 'unknown' && owner?.kind === 'trait' ? owner.member(name) : undefined;
    if (method?.kind === 'fn' && method.signature.receiver) count('spellings.traitCalls', expr);
  }
}

/** The body must have been analyzed under `strict`, whose reasons tell what the other policies would do. */
export function countConflicts({ findings }: BodyAnalysis, count: Count): void {
  for (const finding of findings) {
    if (finding.code !== 'ambiguous') continue;
    count('conflicts.strict', finding.span);
    if (finding.reason !== 'strict') count('conflicts.field', finding.span);
    if (finding.reason === 'callable-field') count('conflicts.typed', finding.span);
  }
}
