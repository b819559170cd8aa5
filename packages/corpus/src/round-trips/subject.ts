import { relative, sep } from 'node:path';
import {
  LineIndex,
  type Analysis,
  type LanguageOptions,
  type Project,
  type Site,
  type SourceText,
} from '@dotsugar/desugar';
import { findRespellables, type Respellables } from './candidates';
import type { Respelled } from './respell';

/** The tool under test. */
export interface Tool {
  /** Reads a package. `sources` are the files that its targets reach, found without the resolver. */
  open(folder: string): { project: Project; sources: SourceText[] };
  analyze(project: Project): Analysis;
  /** Whether the standard library has a method of this name. It only narrows what is respelled. */
  isStdMethod(name: string): boolean;
  /** The program and first arguments that run `dotsugar`, and those that run `cargo dotsugar`. */
  commands: { dotsugar: readonly string[]; cargoDotsugar: readonly string[] };
}

/** One crate, read and ready to be respelled. */
export interface Subject extends Pick<Tool, 'analyze' | 'isStdMethod'> {
  folder: string;
  project: Project;
  files: SubjectFile[];
}

export interface SubjectFile extends SourceText {
  /** The path within the crate. */
  name: string;
  lines: LineIndex;
  readonly candidates: Respellables;
}

/** A place in a crate's original source, and what happened there. */
export interface Remark {
  cause: string;
  file: string;
  line: number;
  column: number;
  source: string;
  detail?: string;
}

export function openSubject(folder: string, tool: Tool): Subject {
  const { project, sources } = tool.open(folder);
  const files = sources.map(({ path, text }): SubjectFile => {
    let candidates: Respellables | undefined;
    return {
      path,
      text,
      name: relative(folder, path).split(sep).join('/'),
      lines: new LineIndex(text),
      get candidates() {
        return (candidates ??= findRespellables(text));
      },
    };
  });
  return { folder, project, files, analyze: tool.analyze, isStdMethod: tool.isStdMethod };
}

/** Analyzes the crate with some files' texts replaced, in memory. */
export function analyzeAs(
  { project, analyze }: Subject,
  texts: ReadonlyMap<string, { text: string }>,
  options: Partial<LanguageOptions> = {},
): Analysis {
  return analyze({
    crates: project.crates.map((crate) => ({ ...crate, options: { ...crate.options, ...options } })),
    read(path) {
      const source = project.read(path);
      return source && { path: source.path, text: texts.get(source.path)?.text ?? source.text };
    },
  });
}

export function remarkAt(file: SubjectFile, offset: number, cause: string, detail?: string): Remark {
  const { line, column } = file.lines.position(offset);
  return { cause, file: file.name, line, column, source: file.lines.line(line)?.trim() ?? '', detail };
}

/** A remark on a place in another text that has the same lines. */
export function remarkOnLine(file: SubjectFile, line: number, cause: string, detail?: string): Remark {
  return remarkAt(file, file.lines.offset({ line, column: 1 }) ?? 0, cause, detail);
}

/** Pairs the resolver's sites with the respelled names, by index. `strays` are sites where nothing was respelled. */
export function matchSites(
  { text, names }: Respelled,
  sites: readonly Site[],
): { matched: Map<number, Site>; strays: Site[] } {
  const indexes = new Map(names.map((offset, index) => [offset, index]));
  const beforeName = /(?:[\s)]|\/\/.*|\/\*[^]*?\*\/)*\.(?:\s|\/\/.*|\/\*[^]*?\*\/)*/y;
  const matched = new Map<number, Site>();
  const strays = sites.filter((site) => {
    if (site.kind === 'attribute') return true;
    beforeName.lastIndex = site.receiver.end;
    const index = beforeName.test(text) ? indexes.get(beforeName.lastIndex) : undefined;
    if (index === undefined || matched.has(index)) return true;
    matched.set(index, site);
    return false;
  });
  return { matched, strays };
}
