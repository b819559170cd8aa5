// Groups faults by the features that they share, so that a thousand of them read as their few causes.
import type { ProgramFault } from './check';
import { standalone } from './crate';
import type { GeneratedProgram } from './program';

export interface Cause {
  features: string[];
  /** How many programs have those features, and how many of them show any fault. */
  tried: number;
  failed: number;
  /** Of one kind, with the shortest program first. */
  faults: ProgramFault[];
}

/** Takes, again and again, the few features that cover the most faults of one kind and the fewest sound programs. */
export function causesOf(faults: readonly ProgramFault[], programs: readonly GeneratedProgram[]): Cause[] {
  const faulty = new Set(faults.map(({ program }) => program));
  const [tried, failed] = [tally(programs), tally(faulty)];
  const causes: Cause[] = [];
  for (const kind of new Set(faults.map((fault) => fault.kind))) {
    let rest = faults.filter((fault) => fault.kind === kind);
    while (rest.length > 0) {
      const scored = [...tally(new Set(rest.map(({ program }) => program)))].map(([key, count]) => ({
        key,
        // Programs with other faults say nothing either way. Each further feature has to earn its place.
        score:
          count * (count / (count + tried.get(key)! - failed.get(key)!)) ** 2 * 0.9 ** key.split('\n').length,
      }));
      const { key } = scored.reduce((best, next) => (next.score > best.score ? next : best));
      const features = key.split('\n');
      const isCovered = ({ program }: ProgramFault): boolean =>
        features.every((one) => program.features.includes(one));
      const covered = rest.filter(isCovered).sort((left, right) => sizeOf(left) - sizeOf(right));
      causes.push({ features, tried: tried.get(key)!, failed: failed.get(key)!, faults: covered });
      rest = rest.filter((fault) => !isCovered(fault));
    }
  }
  return causes.sort((left, right) => right.faults.length - left.faults.length);
}

/** One line. */
export function formatCause({ features, tried, failed, faults }: Cause): string {
  const culprits = [...new Set(faults.map(({ culprit }) => culprit))].sort();
  const counts = culprits.map((name) => `${faults.filter(({ culprit }) => culprit === name).length} ${name}`);
  return `${faults[0]!.kind}, ${counts.join(', ')} | ${features.join('; ')} | ${failed} of ${tried} such programs fail`;
}

/** A Rust file, with what went wrong in a comment. */
export function formatFault({ program, culprit, kind, detail, code }: ProgramFault, seed: number): string {
  const before = program.sugared.text.split('\n');
  const changed = code.split('\n').filter((line) => !before.includes(line));
  const notes = [
    `--seed ${seed} --from ${program.index} --count 1, edition ${program.edition}, ${culprit}: ${kind}`,
    ...(detail ? detail.split('\n') : []),
    ...changed.map((line) => `became: ${line.trim()}`),
  ];
  return notes.map((note) => `// ${note}\n`).join('') + standalone(program.sugared);
}

/** How many programs have each set of up to three features. A set comes before those that extend it. */
function tally(programs: Iterable<GeneratedProgram>): Map<string, number> {
  const counts = new Map<string, number>();
  const extend = (start: string, rest: readonly string[], room: number): void =>
    rest.forEach((feature, index) => {
      const key = start + feature;
      counts.set(key, (counts.get(key) ?? 0) + 1);
      if (room > 1) extend(`${key}\n`, rest.slice(index + 1), room - 1);
    });
  for (const { features } of programs) extend('', features, 3);
  return counts;
}

const sizeOf = ({ program }: ProgramFault): number => standalone(program.sugared).length;
