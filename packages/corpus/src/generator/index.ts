// Generates small programs, and checks what each resolver makes of them. docs/testing.md has the method.
import type { Edition, ResolverName } from '@dotsugar/desugar';
import type { Expand } from '../cases/expand';
import { inTemporaryFolder } from '../scratch';
import { attemptAll, problemIn, type ProgramFault } from './check';
import { judgeModules, type Workshop } from './crate';
import { diceFor } from './dice';
import { classify } from './lookup/classify';
import { lookupProgram, type LookupProgram } from './lookup/program';
import { meaningProgram, type MeaningProgram } from './meaning/program';
import type { Classified } from './program';

export { causesOf, formatCause, formatFault } from './causes';

export interface GeneratorOptions {
  expand: Expand;
  seed: number;
  /** The first program's number. */
  from: number;
  count: number;
  resolvers: readonly ResolverName[];
  /** Leaves out the programs that lack one of these features. */
  only?: readonly string[];
  onBatch?(report: GeneratorReport): void;
}

export interface GeneratorReport {
  programs: Classified[];
  /** How many programs with sugar each resolver expanded to something that logs what is expected. */
  confirmed: Partial<Record<ResolverName, number>>;
  /** How many the static resolver could not tell. */
  unknown: number;
  faults: ProgramFault[];
}

/** Programs in one crate, which share a family and an edition. */
const BATCH = 250;
const EDITIONS: readonly Edition[] = ['2024', '2021', '2018', '2024', '2021', '2015'];
/** The share of the programs that test lookup. Each costs several times what the others do. */
const LOOKUP_PERCENT = 20;

export async function runGenerator(options: GeneratorOptions): Promise<GeneratorReport> {
  const { expand, seed, from, count, resolvers, only = [] } = options;
  const lookups: LookupProgram[] = [];
  const meanings: MeaningProgram[] = [];
  for (let index = from; index < from + count; index++) {
    const dice = diceFor(`${seed}:${index}`);
    const edition = dice.pick(EDITIONS);
    if (dice.chance(LOOKUP_PERCENT)) lookups.push(lookupProgram(dice, index, edition));
    else meanings.push(meaningProgram(dice, index, edition));
  }

  const report: GeneratorReport = { programs: [], confirmed: {}, unknown: 0, faults: [] };

  async function check<Kind extends LookupProgram | MeaningProgram>(
    folder: string,
    programs: Kind[],
    vet: (workshop: Workshop, batch: Kind[]) => Promise<Classified[]>,
  ): Promise<void> {
    const chosen = programs.filter(({ features }) => only.every((feature) => features.includes(feature)));
    for (const edition of new Set(EDITIONS)) {
      const workshop = { folder, edition };
      const queue = chosen.filter((program) => program.edition === edition);
      while (queue.length > 0) {
        const batch = await vet(workshop, queue.splice(0, BATCH));
        report.programs.push(...batch);
        const sound = batch.filter(({ kind }) => kind !== 'faulty');
        for (const { program, resolver, code, outcome } of await attemptAll(
          workshop,
          sound,
          expand,
          resolvers,
        )) {
          if (outcome === 'confirmed') report.confirmed[resolver] = (report.confirmed[resolver] ?? 0) + 1;
          else if (outcome === 'unknown') report.unknown++;
          else if (outcome !== 'left') report.faults.push({ ...outcome, program, culprit: resolver, code });
        }
        options.onBatch?.(report);
      }
    }
  }
  await inTemporaryFolder(async (folder) => {
    await check(folder, meanings, (workshop, batch) => runTwins(workshop, batch, report.faults));
    await check(folder, lookups, classify);
  });
  return report;
}

/** A twin that does not build, or does not log what the model says, is the generator's own fault. */
async function runTwins(
  workshop: Workshop,
  programs: MeaningProgram[],
  faults: ProgramFault[],
): Promise<Classified[]> {
  const twins = programs.map(({ twin }) => twin);
  const verdicts = await judgeModules(workshop, twins, true);
  return programs.map((candidate) => {
    const problem = problemIn({ ...verdicts.get(candidate.twin)!, warnings: [] }, candidate);
    const program: Classified = { ...candidate, kind: problem ? 'faulty' : 'sugar' };
    if (problem) faults.push({ ...problem, program, culprit: 'twin', code: candidate.twin.text });
    return program;
  });
}
