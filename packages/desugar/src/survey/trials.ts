// Counts what the sugar could spell, by the same proof that `sugar` uses.
import type { SugarCandidate, Group, Refusal } from '../inverse/candidate';
import type { LanguageOptions } from '../options';
import { open } from '../rewrite/patch';
import type { Tally } from './tally';

/** Proves the groups under the default options with these changes. */
export type Prover = (
  groups: readonly Group[],
  options: Partial<LanguageOptions>,
) => Map<SugarCandidate, Refusal>;

export function countRespellings(groups: readonly Group[], prove: Prover, tally: Tally): void {
  const refusals = prove(groups, {});
  for (const [path, candidate] of entriesOf(groups)) {
    const refusal = refusals.get(candidate);
    if (candidate.kind === 'closure') {
      const measure =
        refusal === 'unresolved' ? 'unresolved.closures' : refusal && (`declined.${refusal}` as const);
      const patches = [...candidate.patches, ...(candidate.box?.patches ?? [])];
      tally.add(measure ?? 'expressible', path, candidate.span, refusal ? undefined : patches);
      if (!refusal && !candidate.selector?.followsVariable)
        tally.add('spellings.beyondPath', path, candidate.span);
    } else if (!refusal) tally.add('autobox.shortened', path, candidate.span, candidate.patches);
    else if (refusal === 'unresolved') tally.add('unresolved.boxedCalls', path, candidate.span);
  }

  countCaptures(groups, refusals, prove, tally);

  const shadowed = narrowed(groups, (candidate) => refusals.get(candidate) === 'field');
  for (const [path, { span }] of proved(shadowed, prove, { conflicts: 'typed' }))
    tally.add('conflicts.gainedByTyped', path, span);
  // `dot-path` stands for all the spellings that always mean the method.
  const explicit = shadowed.map((group) => ({ ...group, candidates: group.candidates.map(withDotPath) }));
  for (const [path, { span }] of proved(explicit, prove, { syntax: ['dot-path'] }))
    tally.add('spellings.gainedByExplicit', path, span);

  const wrapped = narrowed(
    groups,
    (candidate) => candidate.kind === 'box' && refusals.get(candidate) === 'context',
  );
  for (const [path, { span }] of proved(wrapped, prove, { pointers: ['box', 'rc', 'arc', 'pin'] }))
    tally.add('otherPointers.shortened', path, span);
}

/** A policy spells a closure when it gives back the `move` that is written, or its absence. */
function countCaptures(
  groups: readonly Group[],
  refusals: ReadonlyMap<SugarCandidate, Refusal>,
  prove: Prover,
  tally: Tally,
): void {
  const closures = narrowed(groups, ({ kind }) => kind === 'closure');
  const inferred = entriesOf(narrowed(closures, (candidate) => !refusals.has(candidate)));
  for (const [path, { span }] of inferred) tally.add('capture.inferred', path, span);

  for (const capture of ['borrow', 'move'] as const) {
    const fits = (candidate: SugarCandidate): boolean =>
      'isMove' in candidate && candidate.isMove === (capture === 'move');
    const declined = narrowed(closures, (candidate) => fits(candidate) && refusals.get(candidate) === 'move');
    const spelled = [
      ...inferred.filter(([, candidate]) => fits(candidate)),
      ...proved(declined, prove, { capture }),
    ];
    for (const [path, candidate] of spelled) {
      tally.add(`capture.${capture}`, path, candidate.span);
      if (capture === 'move' || !('isMove' in candidate) || !candidate.mutatesCopy) continue;
      tally.add('capture.copiedByMove', path, candidate.span);
      if (refusals.has(candidate)) tally.add('capture.copiedByInferred', path, candidate.span);
    }
  }
}

export function countPlaceholders(groups: readonly Group[], prove: Prover, tally: Tally): void {
  for (const [path, candidate] of proved(groups, prove, { syntax: ['placeholder'] })) {
    const callsMethod = candidate.kind === 'placeholder' && candidate.callsMethod;
    const measure = callsMethod ? 'placeholders.methodCalls' : 'placeholders.functionCalls';
    tally.add(measure, path, candidate.span, candidate.patches);
  }
}

function withDotPath(candidate: SugarCandidate): SugarCandidate {
  if (candidate.kind === 'box' || !candidate.selector) return candidate;
  return { ...candidate, patches: [...candidate.patches, open(candidate.selector.start, '::')] };
}

function proved(
  groups: readonly Group[],
  prove: Prover,
  options: Partial<LanguageOptions>,
): [string, SugarCandidate][] {
  const refusals = prove(groups, options);
  return entriesOf(groups).filter(([, candidate]) => !refusals.has(candidate));
}

function narrowed(groups: readonly Group[], keeps: (candidate: SugarCandidate) => boolean): Group[] {
  return groups.map((group) => ({ ...group, candidates: group.candidates.filter(keeps) }));
}

function entriesOf(groups: readonly Group[]): [string, SugarCandidate][] {
  return groups.flatMap(({ path, candidates }) =>
    candidates.map((each): [string, SugarCandidate] => [path, each]),
  );
}
