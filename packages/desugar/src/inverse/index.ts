// The inverse of `expand`: plain Rust in, sugar out.
import { visitsByPath, type AnalyzeOptions } from '../analysis';
import type { BodySource } from '../items/crate';
import type { Host, Project, SourceText } from '../project';
import { readBody } from '../sites/body-sites';
import type { Span } from '../span';
import type { Fault } from '../syntax/fault';
import type { Group } from './candidate';
import { candidatesIn, openerOf } from './find';
import { prove } from './prove';
import { respell, type RespelledText } from './respell';

export interface SugaredFile extends SourceText, RespelledText {
  /** The closures and calls that were respelled, in `text`. */
  changes: Span[];
  /** What kept the file from being read. */
  fault?: Fault;
}

/** Respells, in the files that are wanted, all that the static resolver expands to the same code again. */
export function sugarProject(
  host: Host,
  project: Project,
  { isWanted = () => true, onFile }: AnalyzeOptions = {},
): SugaredFile[] {
  const visits = visitsByPath(host, project);
  const files = [...visits]
    .filter(([path]) => isWanted(path))
    .map(([path, [visit]], index, all) => {
      onFile?.(path, index, all.length);
      const { file, bodies } = visit!;
      const groups = bodies.filter(mayHoldCandidate).flatMap((source): Group[] => {
        const analysis = readBody(source);
        return analysis ? [{ path, opener: openerOf(source), candidates: candidatesIn(analysis) }] : [];
      });
      return { file, groups };
    });
  const everyGroup = files.flatMap(({ groups }) => groups);
  const refusals = prove(host, project, visits, everyGroup);

  return files.map(({ file: { origin, fault }, groups }) => {
    const proved = groups.flatMap(({ candidates }) => candidates).filter((each) => !refusals.has(each));
    return { ...origin!, ...respell(origin!.text, proved), changes: proved.map(({ span }) => span), fault };
  });
}

function mayHoldCandidate({ file: { tokens }, body }: BodySource): boolean {
  for (let index = body.first; index < body.end; index++) {
    const word = tokens.at(index);
    if (word === '|' || word === 'Box' || word === 'Rc' || word === 'Arc') return true;
  }
  return false;
}
