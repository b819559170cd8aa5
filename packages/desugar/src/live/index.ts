// The static resolver for an editor. Collecting a large workspace's items takes too long for a keystroke, so they
// are kept for as long as only the bodies of functions change.
import { analyzeParts, createExplainer, type FileAnalysis } from '../analysis';
import { Program } from '../items/program';
import { append, cached } from '../memo';
import type { CrateSpec, Host, Project } from '../project';
import { visitsOf, type Visit } from '../sites/crate-sites';
import type { Explanation } from '../sites/explanation';
import { touches, type Span } from '../span';
import { editedVisits, interfaceOf, spanOfBody } from './edited';
import { respellingAt, type Respelling } from './respelling';

export type { Respelling };

/** One text of a file. A definition's `location` counts in the text that its file was collected with. */
export interface FileView {
  /** While it stays the same, no edit to this file changes a site in another. */
  interface: string;
  /** Looks at the bodies that the spans touch, or at all. `parts` says where it looked. */
  analyze(changed?: readonly Span[]): Pick<FileAnalysis, 'sites' | 'findings'> & { parts: Span[] };
  explain(offset: number): Explanation | undefined;
  /** The sugar for the closure or boxed call at the offset, where it expands to the same code again. */
  respelling(offset: number): Respelling | undefined;
}

export class LiveAnalysis {
  private readonly program: Program;
  private readonly paths = new Map<CrateSpec, string[]>();
  private readonly visits = new Map<string, Visit[]>();

  constructor(host: Host, project: Project) {
    this.program = new Program(host, project);
  }

  /** Collects a crate, and gives the paths of its files. Only then do they have views. */
  collect(spec: CrateSpec): string[] {
    return cached(this.paths, spec, () => {
      const visits = visitsOf(this.program.crate(spec));
      for (const visit of visits) append(this.visits, visit.file.origin!.path, visit);
      return [...new Set(visits.map(({ file }) => file.origin!.path))];
    });
  }

  /** Nothing where the text differs from the collected one in more than the bodies of functions. */
  view(path: string, text: string): FileView | undefined {
    const collected = this.visits.get(path);
    const visitsFor = collected && editedVisits(collected, text);
    if (!visitsFor) return undefined;
    const around = (offset: number): Visit[] => visitsFor(touching([{ start: offset, end: offset }]));
    let last: { part: Span; explain: ReturnType<typeof createExplainer> } | undefined;

    return {
      interface: interfaceOf(collected[0]!.file),
      analyze(changed) {
        const visits = visitsFor(changed ? touching(changed) : () => true);

        const parts = changed ? visits[0]!.bodies.map(spanOfBody) : [{ start: 0, end: text.length }];
        const { sites, findings } = analyzeParts(visits, parts);
        return { sites, findings, parts };
      },
      explain(offset) {
        if (!last || offset < last.part.start || offset > last.part.end) {
          const visits = around(offset);
          const [outermost] = visits[0]!.bodies;
          if (!outermost) return undefined;
          last = { part: spanOfBody(outermost), explain: createExplainer(new Map([[path, visits]])) };
        }
        return last.explain(path, offset);
      },
      respelling: (offset) =>
        respellingAt(text, offset, (version, at) => {
          const isAround = touching([{ start: at, end: at }]);
          const visits = editedVisits(collected, version)?.(isAround) ?? [];
          return visits.map(({ bodies }) => bodies.findLast((body) => isAround(spanOfBody(body))));
        }),
    };
  }
}

function touching(spans: readonly Span[]): (body: Span) => boolean {
  return (body) => spans.some((span) => touches(span, body));
}
