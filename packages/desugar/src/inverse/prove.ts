import { visitsByPath } from '../analysis';
import type { BodySource } from '../items/crate';
import { append, cached } from '../memo';
import type { Host, Project } from '../project';
import { generatedOffset } from '../rewrite/edits';
import type { Visit } from '../sites/crate-sites';
import type { SugarCandidate, Group, Refusal } from './candidate';
import { openerOf } from './find';
import { respell, type RespelledText } from './respell';
import { failuresOf, type RefusedCandidate } from './trial';

export type Visits = ReadonlyMap<string, readonly Visit[]>;

/**
 * One failure can cause those after it, by hiding a type. So for this many rounds a body gives up
 * only its first. Each round reads the crate again, so later ones give up all at once.
 */
const PATIENT_ROUNDS = 3;

/**
 * Respells the candidates, resolves the result as `expand` would, and gives up those that do not come
 * back, until all that remain do. Returns why each was given up. `visits` are the project's own.
 */
export function prove(
  host: Host,
  project: Project,
  visits: Visits,
  groups: readonly Group[],
): Map<SugarCandidate, Refusal> {
  const refusals = new Map<SugarCandidate, Refusal>();
  for (const candidate of groups.flatMap(({ candidates }) => candidates))
    if (candidate.refusal) refusals.set(candidate, candidate.refusal);
  const remaining = (pending: readonly Group[]): Group[] =>
    pending
      .map((group) => ({ ...group, candidates: group.candidates.filter((each) => !refusals.has(each)) }))
      .filter(({ candidates }) => candidates.length > 0);

  for (let pending = remaining(groups), round = 1; pending.length > 0; round++) {
    const failures = tryAll(host, project, visits, pending);
    pending.forEach(({ candidates }, index) => {
      const given = failures[index]!.filter(
        ([, refusal], position) => position === 0 || refusal === 'field' || round > PATIENT_ROUNDS,
      );
      for (const [candidate, refusal] of given) refusals.set(candidate, refusal);
      for (const each of candidates)
        if (each.kind === 'closure' && each.box && refusals.has(each.box)) refusals.set(each, 'receiver');
    });
    pending = remaining(pending.filter((_, index) => failures[index]!.length > 0));
  }
  return refusals;
}

/** The failures of each group, in the first module that has any among those that load its file. */
function tryAll(
  host: Host,
  project: Project,
  visits: Visits,
  groups: readonly Group[],
): RefusedCandidate[][] {
  const byPath = new Map<string, Group[]>();
  for (const group of groups) append(byPath, group.path, group);
  const texts = new Map<string, RespelledText>();
  for (const [path, all] of byPath) {
    const candidates = all.flatMap((group) => group.candidates);
    texts.set(path, respell(project.read(path)!.text, candidates));
  }

  const roots = new Set(
    [...byPath.keys()].flatMap((path) => visits.get(path)!.map(({ crate }) => crate.spec.root)),
  );
  const respelled = visitsByPath(host, {
    crates: project.crates.map((spec) => ({ ...spec, expand: spec.expand && roots.has(spec.root) })),
    read(path) {
      const source = project.read(path);
      return source && { path: source.path, text: texts.get(source.path)?.code ?? source.text };
    },
  });

  const indexes = new Map<Visit, Map<number, BodySource>>();
  const bodyAt = (visit: Visit | undefined, opener: number): BodySource | undefined =>
    visit &&
    cached(indexes, visit, () => new Map(visit.bodies.map((body) => [openerOf(body), body]))).get(opener);

  return groups.map(({ path, opener, candidates }) => {
    const { edits } = texts.get(path)!;
    for (const [index, visit] of visits.get(path)!.entries()) {
      const after = bodyAt(respelled.get(path)?.[index], generatedOffset(edits, opener));
      const failures = failuresOf(candidates, bodyAt(visit, opener), after, edits);
      if (failures.length > 0) return failures;
    }
    return [];
  });
}
