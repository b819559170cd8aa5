import { analyze, type Analysis, type FileAnalysis } from './analysis';
import { diagnose } from './diagnostics/diagnose';
import { hasErrors, type Diagnostic } from './diagnostics/diagnostic';
import { sourcesOf, type Sources } from './diagnostics/lines';
import type { Host, Project } from './project';
import { rewrite, type Rewritten } from './rewrite';

export interface Expansion {
  files: ExpandedFile[];
  /** For the lines that the diagnostics point at. */
  sources: Sources;
}

export interface ExpandedFile extends FileAnalysis {
  /** In the order of the text. */
  diagnostics: Diagnostic[];
  /** Absent when any file has an error: half-expanded Rust is never handed out. */
  rewritten?: Rewritten;
}

/** The whole pipeline, with the static resolver. */
export function expandProject(host: Host, project: Project): Expansion & Pick<Analysis, 'explain'> {
  const { files, explain } = analyze(host, project);
  return { ...expandFiles(project, files), explain };
}

/** The pipeline from the sites on, whichever resolver found them. */
export function expandFiles(project: Project, resolved: readonly FileAnalysis[]): Expansion {
  const sources = sourcesOf(project);
  const diagnosed = resolved.map((file) => ({ ...file, diagnostics: diagnosticsOf(file, sources) }));
  if (diagnosed.some(({ diagnostics }) => hasErrors(diagnostics))) return { files: diagnosed, sources };
  return {
    files: diagnosed.map((file) => ({ ...file, rewritten: rewrite(file.text, file.sites) })),
    sources,
  };
}

export function diagnosticsOf(
  { findings, path }: Pick<FileAnalysis, 'findings' | 'path'>,
  sources: Sources,
): Diagnostic[] {
  return findings
    .toSorted((a, b) => a.span.start - b.span.start)
    .map((finding) => diagnose(finding, path, sources));
}
