// What may have been meant by a name that the receiver's type does not have.
import type { Trait } from '../items/model';
import { lookupBoxed } from '../types/boxed-lookup';
import type { DotFacts } from '../types/facts';
import { lookupField } from '../types/field-lookup';
import type { Inference } from '../types/inference';
import { lookupMethod, type Lookup } from '../types/method-lookup';
import type { Unresolved } from './finding';
import { stdPathOf } from './undefined-names';

/** The nearest name that lookup would find here. As in rustc, a third of its letters may differ. */
export function similarName(cx: Inference, facts: DotFacts): Unresolved['similar'] {
  const { expr, steps } = facts;
  const lookup = lookupAt(cx, facts);
  const limit = Math.floor(Math.max(expr.name.length, 3) / 3);
  const fields = steps.flatMap(({ ty }) =>
    ty.kind === 'adt' && expr.kind === 'field' ? (ty.def.variants[0]?.fields ?? []) : [],
  );
  const names = new Set([
    ...cx.world.crates.flatMap(({ methodNames }) => [...methodNames]),
    ...fields.map(({ name }) => name),
    ...cx.world.program.std.methodNames(),
  ]);
  const near = [...names]
    .filter((name) => name !== expr.name && Math.abs(name.length - expr.name.length) <= limit)
    .map((name) => ({ name, distance: editDistance(name.toLowerCase(), expr.name.toLowerCase()) }))
    .filter(({ name, distance }) => distance <= limit && !/^\d/.test(name))
    .sort((left, right) => left.distance - right.distance);
  for (const { name } of near) {
    if (expr.kind === 'field' && lookupField(lookup, steps, name)) return { name, kind: 'field' };
    const pick = lookupMethod(lookup, steps, name);
    if (typeof (pick === 'none' ? lookupBoxed(lookup, steps, name) : pick) === 'object')
      return { name, kind: 'method' };
  }
  return undefined;
}

/** The path of the one trait of std that would give the receiver the method, as `std::io::Write` gives `write_all`. */
export function missingTrait(cx: Inference, facts: DotFacts): string | undefined {
  const { expr, steps, scope } = facts;
  const gives = (trait: Trait): boolean =>
    typeof lookupMethod(lookupAt(cx, facts), steps, expr.name, trait) === 'object';
  const [trait, other] = cx.world.program.std.traitsWithMember(expr.name).filter(gives);
  return trait && !other ? stdPathOf(scope, trait.name, (def) => def === trait) : undefined;
}

function lookupAt({ solver, world, enclosingTrait }: Inference, { scope }: DotFacts): Lookup {
  return { solver, world, enclosingTrait, scope };
}

/** Two letters that have changed places count as one edit. */
function editDistance(from: string, to: string): number {
  const rows = [Array.from({ length: to.length + 1 }, (_, column) => column)];
  for (let i = 1; i <= from.length; i++) {
    const row = [i];
    for (let j = 1; j <= to.length; j++) {
      const isSwapped = from[i - 1] === to[j - 2] && from[i - 2] === to[j - 1] && i > 1 && j > 1;
      row[j] = Math.min(
        rows[i - 1]![j]! + 1,
        row[j - 1]! + 1,
        rows[i - 1]![j - 1]! + Number(from[i - 1] !== to[j - 1]),
        isSwapped ? rows[i - 2]![j - 2]! + 1 : Infinity,
      );
    }
    rows.push(row);
  }
  return rows[from.length]![to.length]!;
}
