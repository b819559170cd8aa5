// Has rustc say what each program is. Nothing here models Rust's lookup.
import { judgeModules, type CrateVerdict, type Workshop } from '../crate';
import type { Classified } from '../program';
import type { LookupProgram } from './program';

const NO_FIELD = ['E0609', 'E0610', 'E0615', 'E0616'];
const NO_METHOD = 'E0599';
/** Whether these are due depends on which method or field wins. */
const OWN_WARNINGS = ['ambiguous', 'copied-receiver', 'held-guard'];

export async function classify(
  workshop: Workshop,
  programs: readonly LookupProgram[],
): Promise<Classified[]> {
  const judge = async (chosen: readonly LookupProgram[], form: 'sugared' | 'twin' | 'boxedTwin') => {
    const verdicts = await judgeModules(
      workshop,
      chosen.flatMap((program) => program[form] ?? []),
      form !== 'sugared',
    );
    return (program: LookupProgram): CrateVerdict | undefined => program[form] && verdicts.get(program[form]);
  };
  const sugared = await judge(programs, 'sugared');
  const lacking = programs.filter((program) => hasError(sugared(program), NO_METHOD, ...NO_FIELD));
  const twin = await judge(lacking, 'twin');
  const boxedTwin = await judge(
    lacking.filter((program) => hasError(twin(program), NO_METHOD)),
    'boxedTwin',
  );

  return programs.map((program): Classified => {
    if (sugared(program)!.errors.length === 0) return { ...program, kind: 'legal' };
    if (!lacking.includes(program)) return { ...program, kind: 'faulty' };
    const reference = boxedTwin(program) ?? twin(program);
    if (reference?.errors.length === 0) {
      const warnings = [...reference.warnings.map(({ code }) => code), ...OWN_WARNINGS];
      return { ...program, kind: 'sugar', log: reference.printed!, warnings };
    }
    const isMeaningless = !reference || (!program.boxedTwin && hasError(reference, NO_METHOD));
    return { ...program, kind: isMeaningless ? 'meaningless' : 'faulty' };
  });
}

/** Only the first error counts, since the others may follow from it. */
function hasError(verdict: CrateVerdict | undefined, ...codes: string[]): boolean {
  return codes.includes(verdict?.errors[0]?.code ?? '');
}
