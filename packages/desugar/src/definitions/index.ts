// Makes a program of a few pasted lines, by defining the names that they use. Each round resolves the text with the
// definitions so far, and adds the next one that is missing. They are a start for the user to edit, and claim nothing.
import { visitsByPath } from '../analysis';
import type { Host, Project } from '../project';
import { readBody, type BodyAnalysis } from '../sites/body-sites';
import { topOf, undefinedNamesIn } from '../sites/undefined-names';
import { Definer, unknownDotsIn } from './definer';
import { DefinitionPlan } from './plan';
import { runsOf, strayMethodsIn } from './stray-methods';

const MAX_ROUNDS = 40;

/** The text of a project's one file, with definitions. Nothing if they would leave as much unknown as before. */
export function withDefinitions(host: Host, { crates: [spec], read }: Project): string | undefined {
  const { path, text } = read(spec!.root)!;
  // `bar::zoo` needs its method whether or not that spelling is switched on.
  const syntax = [...spec!.options.syntax, 'path' as const];
  const crates = [{ ...spec!, options: { ...spec!.options, syntax } }];
  const resolve = (code: string): BodyAnalysis[] => {
    const [visit] = visitsByPath(host, { crates, read: () => ({ path, text: code }) }).get(path)!;
    return visit!.bodies.flatMap((source) => readBody(source) ?? []);
  };
  const original = resolve(text);
  const file = original[0]?.inference.request.source.file;
  if (!file) return undefined;

  const end = file.tokens.end(file.tokens.length - 1);
  const strays = strayMethodsIn(original);
  const plan = new DefinitionPlan(text, topOf(file), end, runsOf(file, strays));
  const definer = new Definer(plan, new Set(strays.map(({ name }) => name)), () => resolve(plan.write()));
  let bodies = strays.length > 0 ? resolve(plan.write()) : original;
  for (
    let round = 0;
    round < MAX_ROUNDS && bodies.some(({ inference }) => definer.addNext(inference));
    round++
  )
    bodies = resolve(plan.write());
  return gapsIn(bodies) < gapsIn(original) ? plan.write() : undefined;
}

function gapsIn(bodies: readonly BodyAnalysis[]): number {
  return unknownDotsIn(bodies).length + bodies.flatMap(({ inference }) => undefinedNamesIn(inference)).length;
}
