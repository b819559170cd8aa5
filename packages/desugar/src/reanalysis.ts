// Analyzes one file again and again, as it is edited. Where an edit lies inside a body that defines nothing,
// no other body can mean anything new, so only that one is inferred again. Unlike `live`, it collects the items anew
// each time. For one file that is quick, and the result is then exactly that of a whole analysis.
import {
  analyzeFile,
  analyzeParts,
  createExplainer,
  visitsByPath,
  type Analysis,
  type FileAnalysis,
} from './analysis';
import type { BodySource } from './items/crate';
import type { Host, Project } from './project';
import type { Visit } from './sites/crate-sites';
import { contains, mapSpans, outerFirst, type Span } from './span';
import { changeBetween } from './text';

interface Earlier {
  /** The crate's edition and options. */
  settings: string;
  file: FileAnalysis;
  /** What lies between the braces of each body that defines nothing. */
  bodies: Span[];
}

/** The function takes a project of one file, and gives what `analyze` gives. `redone` is the part that it looked into. */
export function createReanalyzer(host: Host): (project: Project) => Analysis & { redone: Span } {
  let earlier: Earlier | undefined;
  return (project) => {
    const visits = visitsByPath(host, project);
    const all = [...visits.values()].flat();
    const visit = all[0]!;
    const { text } = visit.file.origin!;
    const settings = JSON.stringify(project.crates);
    // Half-typed code often has an open bracket. The next edit is then compared with the last text that had none.
    const isPlain = all.length === 1 && !visit.file.fault && visit.file.tokens.emptied.length === 0;
    const bodies = isPlain ? visit.bodies.filter(definesNothing).map(insideOf) : [];

    const edited = earlier?.settings === settings ? editedBody(earlier, text, bodies) : undefined;
    const partly = edited && redo(earlier!.file, visit, edited);
    const file = partly ?? analyzeFile(all);
    if (isPlain) earlier = { settings, file, bodies };
    const redone = partly ? edited : { start: 0, end: text.length };
    return { files: [file], explain: createExplainer(visits), redone };
  };
}

/** An `impl` counts everywhere, also from inside a block, and a macro may hold one. */
function definesNothing({ body, owner, file }: BodySource): boolean {
  const isInBraces = owner?.kind === 'fn' && file.tokens.at(body.first - 1) === '{';
  return isInBraces && body.blocks.length === 0 && body.macroCalls.length === 0;
}

function insideOf({ file: { tokens }, body }: BodySource): Span {
  return { start: tokens.end(body.first - 1), end: tokens.start(body.end) };
}

/** The body outside which the text is as it was. */
function editedBody(
  { file: { text: old }, bodies: before }: Earlier,
  text: string,
  bodies: readonly Span[],
): Span | undefined {
  const same = changeBetween(old, text).start;
  const body = bodies.find(({ start, end }) => start <= same && same <= end);
  const former = body && before.find(({ start }) => start === body.start);
  return former && old.slice(former.end) === text.slice(body.end) ? body : undefined;
}

function redo(old: FileAnalysis, visit: Visit, edited: Span): FileAnalysis | undefined {
  const fresh = analyzeParts([visit], [edited]);
  if (!fresh.snippet !== !old.snippet) return undefined;
  const growth = fresh.text.length - old.text.length;
  const former = { start: edited.start, end: edited.end - growth };
  const moved = (offset: number): number => offset + (offset >= former.end ? growth : 0);
  const joined = <Found extends { span: Span }>(kept: readonly Found[], found: readonly Found[]): Found[] => [
    ...mapSpans(
      kept.filter(({ span }) => !contains(former, span)),
      ({ start, end }) => ({ start: moved(start), end: moved(end) }),
    ),
    ...found,
  ];
  return {
    ...fresh,
    sites: joined(old.sites, fresh.sites).sort(outerFirst),
    findings: joined(old.findings, fresh.findings),
  };
}
