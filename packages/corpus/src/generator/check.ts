// Has each resolver expand a batch of programs, and finds the faults in what comes back.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { ResolverName } from '@dotsugar/desugar';
import type { Expand, CaseExpansion } from '../cases/expand';
import { crateOf, judgeModules, type CrateVerdict, type Workshop } from './crate';
import type { Classified, ExpectedRun, Module, GeneratedProgram } from './program';

export interface Attempt {
  program: Classified;
  resolver: ResolverName;
  code: string;
  /** Where the program has sugar: it behaves as expected, or the static resolver could not tell. */
  outcome: 'confirmed' | 'unknown' | 'left' | ProgramProblem;
}

export interface ProgramProblem {
  /** The same words for faults of one kind, such as `does not build`. */
  kind: string;
  detail: string;
}

export interface ProgramFault extends ProgramProblem {
  program: GeneratedProgram;
  /** `twin` for a fault of the generator's own. */
  culprit: ResolverName | 'twin';
  code: string;
}

/** These speak of the resolver's knowledge, or of another program in the crate. */
const IGNORED = ['unresolved', 'unverified'];

export async function attemptAll(
  workshop: Workshop,
  programs: readonly Classified[],
  expand: Expand,
  resolvers: readonly ResolverName[],
): Promise<Attempt[]> {
  const crate = crateOf(programs.map(({ sugared }) => sugared));
  const path = join(workshop.folder, 'sugared.rs');
  await writeFile(path, crate.text);

  const expansions = [];
  // An expansion that several resolvers share is built once.
  const modules = new Map<string, Module>();
  for (const resolver of resolvers) {
    const { files, diagnostics } = await expand({ path, edition: workshop.edition, options: {}, resolver });
    const texts = crate.split(files[0]?.code ?? crate.text);
    for (const [index, program] of programs.entries()) {
      const { kind, sugared } = program;
      const code = texts[index]!;
      const own = diagnostics.filter(
        ({ code, line }) => !IGNORED.includes(code) && crate.moduleAt(line) === sugared,
      );
      const key = `${program.index} ${code}`;
      if (kind === 'sugar' && code !== sugared.text) modules.set(key, { ...sugared, text: code });
      expansions.push({ program, resolver, code, own, key });
    }
  }
  const verdicts = await judgeModules(workshop, [...modules.values()], true);
  return expansions.map(({ own, key, ...attempt }) => {
    const module = modules.get(key);
    return { ...attempt, outcome: outcomeOf(attempt, own, module && verdicts.get(module)) };
  });
}

/** What is wrong with a program that was built and run. */
export function problemIn(
  { errors, warnings, printed }: CrateVerdict,
  expected: ExpectedRun,
): ProgramProblem | undefined {
  const [error] = errors;
  if (error) return { kind: 'does not build', detail: `${error.code} ${error.message}`.trim() };
  if (printed !== expected.log)
    return { kind: 'logs something else', detail: `expected: ${expected.log}\nlogged:   ${printed}` };
  const warning = warnings.find(({ code }) => !expected.warnings.includes(code));
  return warning && { kind: `raises a warning (${warning.code})`, detail: warning.message };
}

function outcomeOf(
  { program, resolver, code }: Omit<Attempt, 'outcome'>,
  diagnostics: CaseExpansion['diagnostics'],
  verdict: CrateVerdict | undefined,
): Attempt['outcome'] {
  const isChanged = code !== program.sugared.text;
  if (program.kind === 'meaningless')
    return isChanged ? { kind: 'a name with no meaning is rewritten', detail: '' } : 'left';
  const unwanted = diagnostics.find(
    ({ level, code }) => level === 'error' || (program.kind === 'sugar' && !program.warnings.includes(code)),
  );
  if (unwanted)
    return { kind: `a sound program gets \`${unwanted.code}\``, detail: unwanted.rendered.split('\n')[0]! };
  if (program.kind !== 'sugar') return isChanged ? { kind: 'legal Rust is changed', detail: '' } : 'left';
  if (resolver === 'static' && (!verdict || (program.needsCompiler && verdict.errors.length > 0)))
    return 'unknown';
  if (!verdict) return { kind: 'the site is not found', detail: '' };
  return problemIn(verdict, program) ?? 'confirmed';
}
