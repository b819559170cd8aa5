// Finds the generated closures that an error may be about, and how its spans lie to each.
import {
  contains,
  LineIndex,
  touches,
  type MethodValueSite,
  type RustcDiagnostic,
  type RustcSpan,
  type Span,
} from '@dotsugar/desugar';
import { hasCode, invocationOf } from '../errors/json';
import { closuresNamedIn, generalParametersIn } from '../errors/wording';
import type { ShownSpan } from '../rustc/overlay';
import { sectionsOf } from './dots';
import { locate, rewriteAt, type FileState, type Rewrite, type Round } from './state';

/** An error, as it bears on one generated closure. */
export interface Blame {
  error: RustcDiagnostic;
  file: FileState;
  rewrite: Rewrite;
  site: MethodValueSite;
  /** Its spans in the closure's file. */
  marks: ErrorMark[];
  /** Its words name this closure, as `{closure@main.rs:4:13}`. */
  isNamed: boolean;
  /** Tells the error from others, also in a later round. */
  cause: string;
}

export interface ErrorMark {
  marked: RustcSpan;
  /** `head` starts at the closure's `|…|`, `inside` is any other part of the expansion, and `around` holds it all. */
  relation: 'head' | 'inside' | 'around' | 'apart';
  code: string;
  /** It lies in what is evaluated once. */
  isInBinding?: boolean;
  /** The annotated parameter in which it lies. */
  parameter?: number;
}

/** The closures that an error marks, or that stand before one of its marks in the same function. */
export function blamesOf(round: Round, error: RustcDiagnostic): Blame[] {
  const located = error.spans.flatMap((marked) => {
    // The temporary of `vec![…][0]` is marked inside std's macro.
    const at = locate(round, marked) ?? locate(round, invocationOf(marked));
    return at ? { marked, ...at } : [];
  });
  const cause = `${error.message.replace(/@.*?\}/g, '')}@${located.find(({ marked }) => marked.is_primary)?.end}`;

  return [...new Set(located.map(({ file }) => file))].flatMap((file) => {
    const own = located.filter((at) => at.file === file);
    const { shown } = own[0]!;
    const reach = {
      start: Math.min(...own.map(({ start }) => start)),
      end: Math.max(...own.map(({ end }) => end)),
    };
    const section = sectionsOf(file).find(({ end }) => end > reach.start) ?? reach;
    reach.start = section.start;
    // A bound may be marked before its closure: at a return type, or at the `{}` of `println!`.
    if (hasCode(error, 'E0271', 'E0631') || generalParametersIn(error))
      reach.end = Math.max(reach.end, section.end);
    const named = closuresNamedIn(error).flatMap((place) => new LineIndex(shown.code).offset(place) ?? []);
    return shown.expansions.flatMap(({ site, span }) => {
      const rewrite = site.kind === 'method-value' && touches(site.span, reach) && rewriteAt(file, site);
      if (!rewrite || rewrite.site.kind !== 'method-value') return [];
      const marks = own.map((at) => markOf(at, span, site));
      const isNamed = named.some((offset) => isWrittenBy(site, shown, offset));
      return { error, site: rewrite.site, marks, file, rewrite, isNamed, cause };
    });
  });
}

export function primaryOf(marks: readonly ErrorMark[]): ErrorMark | undefined {
  return marks.find(({ marked }) => marked.is_primary);
}

/** rustc marks the head of an `async` closure for a fault in its body. */
export function isInBody({ marks, site }: Blame): boolean {
  const relation = primaryOf(marks)?.relation;
  return relation === 'inside' || (relation === 'head' && site.closure.isAsync);
}

export function isMarked({ marks }: Blame, ...relations: ErrorMark['relation'][]): boolean {
  return marks.some(({ relation }) => relations.includes(relation));
}

function markOf(
  at: ShownSpan & Span & { marked: RustcSpan },
  expansion: Span,
  site: MethodValueSite,
): ErrorMark {
  const { marked, shown, span } = at;
  const code = shown.code.slice(span.start, span.end);
  if (!contains(expansion, span))
    return { marked, code, relation: contains(span, expansion) ? 'around' : 'apart' };
  const isOwn = isWrittenBy(site, shown, span.start);
  if (isOwn && /^(?:async )?(?:move )?\|(?:.*\||$)/.test(code)) return { marked, code, relation: 'head' };

  const list = isOwn ? shown.code.slice(shown.code.lastIndexOf('|', span.start), span.end + 1) : '';
  const parameter = site.closure.parameters.findLastIndex(({ name }) =>
    list.split(/[| ]/).includes(`${name}:`),
  );
  const isInBinding = !!site.binding && at.start < at.end && contains(site.binding.span, at);
  return { marked, code, relation: 'inside', isInBinding, ...(parameter >= 0 && { parameter }) };
}

/** The receiver may hold closures of the user's, or of other sites. */
function isWrittenBy({ span }: MethodValueSite, { edits }: ShownSpan['shown'], offset: number): boolean {
  return edits.some(
    ({ generated, site }) =>
      site.start === span.start &&
      site.end === span.end &&
      generated.start <= offset &&
      offset < generated.end,
  );
}
