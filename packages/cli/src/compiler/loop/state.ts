// What the loop knows of one crate. It grows and shrinks with each answer from rustc.
import {
  originalOffset,
  type AnnotatedImpl,
  type Binding,
  type Closure,
  type DotSite,
  type Edition,
  type FileAnalysis,
  type Finding,
  type LanguageOptions,
  type MethodValueSite,
  type RustcDiagnostic,
  type RustcSpan,
  type Section,
  type Site,
  type SourceText,
  type Span,
} from '@dotsugar/desugar';
import type { DotQuestion, Question } from '../probes/questions';
import type { ShownFile } from '../probes/shown-file';
import type { Overlay, ShownSpan } from '../rustc/overlay';

export interface CrateState {
  edition: Edition;
  options: LanguageOptions;
  /** `--resolver static`: rustc confirms proposals, and is asked for nothing more. */
  confirmsOnly: boolean;
  /** Asks the static resolver about a part of a file, where it has not read the whole crate beforehand. */
  proposer?: (file: FileState, part: Span) => FileState['proposals'];
  /** By real path. */
  files: Map<string, FileState>;
  /** The files in which this crate's dependencies export macros. Only those crates can rewrite them. */
  imported: Map<string, FileState>;
  /** Those of its dependencies. */
  annotatedImpls: readonly AnnotatedImpl[];
  /** After a build has failed, what rustc says when each unknown name is called. */
  callErrors?: Map<string, RustcDiagnostic>;
}

/** A file with what a resolver says of it. `path` is its name in messages. */
export interface ResolvedFile extends FileAnalysis {
  /** With every link resolved. */
  realPath: string;
  options: LanguageOptions;
  /** It is documentation that a source file includes, and holds doc tests. */
  isMarkdown?: boolean;
  /** They are found when first needed. */
  sections?: Section[];
}

export interface FileState extends Omit<ResolvedFile, 'sites'> {
  /** What the static resolver believes. None of it counts until rustc rejects its dot as written. */
  proposals: Pick<ResolvedFile, 'sites' | 'findings'>;
  /** By `keyOf` their site. */
  rewrites: Map<number, Rewrite>;
  /** What the next probe is to ask. */
  questions: Question[];
  /** What other crates ask about this file's macros. */
  relayed?: Question[];
  /** The steps taken so far. Each is taken once, and so the search ends. */
  steps: Set<string>;
  /** Offsets whose functions a probe must check. It may leave out the other bodies. */
  watched: number[];
}

/** A site that the next run of rustc is shown expanded. */
export interface Rewrite {
  site: Site;
  /**
   * `proposed` is only ever part of a probe, which confirms it or takes it back. `guessed` is a spelling that
   * rustc cannot parse, or a site in another crate's macro, that no probe has seen compiled yet.
   */
  status: 'proposed' | 'guessed' | 'confirmed';
  repairs: Repair[];
  /** The state before each repair that may not help, and the error that the repair is to remove. */
  trials?: { site: Site; repairs: Repair[]; cause: string }[];
  /** The forms that the closure has had. */
  forms?: string[];
  /** The closure's signature, as rustc prints it. */
  types?: { parameters: string[]; result: string };
}

/** A change to a generated closure. */
export interface Repair {
  closure?: Partial<Closure>;
  /** It is whole where the site has none. */
  binding?: Partial<Binding>;
}

/** One run of rustc, as it is being read. */
export interface Round {
  crate: CrateState;
  overlay: Overlay;
}

/** A file of which nothing is known yet. */
export function emptyFile(
  { path, text }: SourceText,
  realPath: string,
  { edition, options }: Pick<ResolvedFile, 'edition' | 'options'>,
): ResolvedFile {
  return { path, text, realPath, edition, options, sites: [], findings: [] };
}

export function fileState({ sites, findings, ...file }: ResolvedFile): FileState {
  const empty = { findings: [], questions: [], watched: [] };
  return {
    ...file,
    ...empty,
    proposals: { sites: [...sites], findings: [...findings] },
    rewrites: new Map(),
    steps: new Set(),
  };
}

export function allFilesOf({ files, imported }: CrateState): FileState[] {
  return [...files.values(), ...imported.values()];
}

/** A file that only rustc reached, as through a macro, joins the crate here. */
export function fileOf(crate: CrateState, { realPath, text }: ShownFile): FileState | undefined {
  const { files, imported } = crate;
  if (!files.has(realPath) && !imported.has(realPath))
    files.set(realPath, fileState(emptyFile({ path: realPath, text }, realPath, crate)));
  const file = files.get(realPath) ?? imported.get(realPath);
  // The user may have saved the file since it was read.
  return file?.text === text ? file : undefined;
}

/** What a span of rustc's points at. `start` and `end` are in the user's text. */
export function locate(
  { crate, overlay }: Round,
  marked: RustcSpan | undefined,
): (ShownSpan & Span & { file: FileState }) | undefined {
  const at = marked && overlay.locate(marked);
  const file = at && fileOf(crate, at.shown);
  if (!file) return undefined;
  const { shown, span } = at;
  const start = originalOffset(shown.edits, span.start, span.start < span.end ? 'start' : 'end');
  return { ...at, file, start, end: originalOffset(shown.edits, span.end, 'end') };
}

/** Notes a step at an offset, and tells whether it is the first time. */
export function takeStep(file: FileState, step: string, offset: number): boolean {
  const key = `${step}@${offset}`;
  if (file.steps.has(key)) return false;
  file.steps.add(key);
  file.watched.push(offset);
  return true;
}

/** Queues a question, unless it was asked before. */
export function ask(file: FileState, question: DotQuestion): boolean {
  const step =
    'nextDerefs' in question
      ? `${question.kind} ${question.candidates.length} ${question.nextDerefs}`
      : question.kind;
  const isNew = takeStep(file, step, question.receiver.end);
  if (isNew) file.questions.push(question);
  return isNew;
}

/** No two dots share the end of their receiver. An attribute has none, and gets a negative key. */
export function keyOf(at: { receiver: Span } | { span: Span }): number {
  return 'receiver' in at ? at.receiver.end : -at.span.end;
}

export function rewriteAt(
  file: FileState,
  dot: { receiver: Span },
): (Rewrite & { site: DotSite }) | undefined {
  return file.rewrites.get(keyOf(dot)) as (Rewrite & { site: DotSite }) | undefined;
}

export function addRewrite(file: FileState, site: Site, status: Rewrite['status'] = 'confirmed'): true {
  file.rewrites.set(keyOf(site), { site, status, repairs: [] });
  return true;
}

export function addFinding(file: FileState, finding: Finding): void {
  if (!hasFindingAt(file, finding.span)) file.findings.push(finding);
}

export function hasFindingAt({ findings }: Pick<FileState, 'findings'>, name: Span): boolean {
  return findings.some(({ span }) => span.start === name.start);
}

export function sitesOf({ rewrites }: FileState): Site[] {
  return [...rewrites.values()]
    .map(({ site }) => site)
    .sort((first, second) => first.span.start - second.span.start);
}

export function repaired(site: MethodValueSite, { closure, binding }: Repair): MethodValueSite {
  return {
    ...site,
    closure: { ...site.closure, ...closure },
    ...(binding && { binding: { ...site.binding, ...binding } as Binding }),
  };
}
