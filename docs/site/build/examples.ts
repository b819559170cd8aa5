// A sugar example is a fence marked `rust sugar`, with any options as `name=value`. Right after it come a fence
// marked `rust expanded`, one marked `text diagnostics`, or both.
import {
  DEFAULT_EDITION,
  expandProject,
  projectOf,
  renderDiagnostic,
  type ExpandedFile,
} from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { parseProgram, type Program } from '../link';

export const SUGAR = /^rust sugar\b/;
export const EXPANDED = 'rust expanded';
export const DIAGNOSTICS = 'text diagnostics';

const PATH = 'main.rs';

export interface WorkedExample extends ExpandedFile {
  program: Program;
  /** The options as flags of the command line. */
  flags: string;
  /** The diagnostics as the command line prints them. */
  report: string;
}

/** Expands the example in a fence with this info string. */
export function workExample(info: string, source: string): WorkedExample {
  const settings = [...info.matchAll(/(\S+)=(\S*)/g)].map(
    ([, name = '', value = '']) => [name, value] as const,
  );
  const { edition = DEFAULT_EDITION, ...options } = Object.fromEntries(settings);
  const program = parseProgram({ source, edition, options });
  const project = projectOf(
    { [PATH]: source },
    { ...program.options, edition: program.edition, roots: [PATH] },
  );
  const { files, sources } = expandProject(nodeHost, project);
  const file = files[0] as ExpandedFile;
  const report = file.diagnostics.map((diagnostic) => renderDiagnostic(diagnostic, sources)).join('');
  return {
    ...file,
    program,
    flags: settings.map(([name, value]) => `--${name} ${value}`).join(' '),
    report: report.replace(/\n$/, ''),
  };
}

const EXAMPLE =
  /^```(rust sugar\b.*)\n([^]*?)^```\n(?:\n```(?:rust expanded|text diagnostics)\n[^]*?^```\n)*/gm;

export function examplesIn(markdown: string): WorkedExample[] {
  return [...markdown.matchAll(EXAMPLE)].map(([, info = '', source = '']) => workExample(info, source));
}

/** The page with each example followed by what dotsugar really makes of it. */
export function withRealResults(markdown: string): string {
  const fence = (info: string, content: string): string => `\`\`\`${info}\n${content}\`\`\`\n`;
  return markdown.replace(EXAMPLE, (_, info: string, source: string) => {
    const example = workExample(info, source);
    const changed = changedPart(example);
    return [
      fence(info, source),
      ...(changed ? [fence(EXPANDED, changed.text)] : []),
      ...(example.report ? [fence(DIAGNOSTICS, example.report)] : []),
    ].join('\n');
  });
}

/**
 * The expansion, from the paragraph of its first change on: the items above that would only be repeated.
 * An example with a diagnostic shows that instead.
 */
export function changedPart({
  rewritten,
  report,
}: WorkedExample): { start: number; text: string } | undefined {
  if (!rewritten || report) return undefined;
  const { code, edits } = rewritten;
  const breaks = [...code.slice(0, (edits[0]?.generated.start ?? 0) + 1).matchAll(/\n\n(?=\S)/g)];
  const start = breaks.length > 0 ? (breaks.at(-1)?.index ?? 0) + 2 : 0;
  return { start, text: code.slice(start) };
}
