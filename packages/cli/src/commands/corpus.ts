import {
  CASES_FOLDER,
  CorpusError,
  formatResult,
  formatTotals,
  runCorpus,
  type ExpandRequest,
  type CaseExpansion,
} from '@dotsugar/corpus';
import {
  diagnoseEncoding,
  renderDiagnostic,
  rewrite,
  type Diagnostic,
  type Sources,
} from '@dotsugar/desugar';
import { defineCommand } from '../arguments/command';
import { COLOR_FLAG } from '../arguments/flags';
import { EXIT, Failure } from '../failure';
import { createProgress } from '../progress';
import { loadInput, type Unreadable } from '../project';
import { unreadableIn } from '../project/input';
import { UnreadableFile } from '../project/sources';
import { expandInput, RESOLVE_FLAGS } from '../resolve';
import { print, STDOUT, usesColor } from '../streams';

export const corpus = defineCommand({
  name: 'corpus',
  usage: '[dir]',
  summary: 'Check cases against their expectations',
  flags: {
    update: { type: 'boolean', describe: 'Record what each case does as what it is expected to do' },
    only: { type: 'string', describe: 'Run the cases whose names match this regular expression' },
    format: {
      type: 'string',
      choices: ['text', 'json'],
      default: 'text',
      describe: 'How to print the report',
    },
    ...RESOLVE_FLAGS,
    ...COLOR_FLAG,
  },
  operands: { min: 0, max: 1, what: 'a folder of cases' },
  examples: [
    ['corpus', "Run dotsugar's own cases"],
    ['corpus my-cases --update', 'Make a case of each folder that holds an input.rs'],
    ['corpus --only ^autobox/ --format json', 'Report on some cases, for a program to read'],
  ],

  async run({ flags, operands: [folder = CASES_FOLDER] }) {
    const isText = flags.format === 'text';
    const hasColor = usesColor(flags.color, STDOUT);
    try {
      const report = await runCorpus(folder, {
        expand: (request) => expandCase(request, flags).catch(asExpansion),
        resolver: flags.resolver ?? 'auto',
        update: flags.update,
        only: flags.only,
        onResult: isText ? (result) => print(formatResult(result, hasColor)) : undefined,
      });
      print(isText ? formatTotals(report) : `${JSON.stringify(report, null, 2)}\n`);
      return report.totals.failed > 0 ? EXIT.input : EXIT.success;
    } catch (error) {
      throw error instanceof CorpusError ? new Failure('usage', error.message) : error;
    }
  },
});

/** What `expand` does, with its results as data. */
export async function expandCase(
  { path, edition, options, resolver }: ExpandRequest,
  flags: Parameters<typeof expandInput>[1],
): Promise<CaseExpansion> {
  const input = loadInput(path, { edition, options });
  const { files, sources } = await expandInput(input, { ...flags, resolver }, createProgress(false));

  return {
    files: files.map((file) => ({
      path: file.path,
      code: (file.rewritten ?? rewrite(file.text, file.sites)).code,
      sites: file.sites.map(({ span }) => span),
    })),
    diagnostics: [
      ...unreadableIn(input).map(describeUnreadable),
      ...files.flatMap(({ diagnostics }) => diagnostics.map((diagnostic) => describe(diagnostic, sources))),
    ],
  };
}

/** A root file that is not text is a diagnostic like any other. */
function asExpansion(error: unknown): CaseExpansion {
  if (!(error instanceof UnreadableFile)) throw error;
  return { files: [], diagnostics: [describeUnreadable(error.file)] };
}

function describeUnreadable(file: Unreadable): CaseExpansion['diagnostics'][number] {
  if (file.reason === 'io') throw file.failure;
  const found = file.reason === 'encoding' && diagnoseEncoding(file.path, file.bytes);
  if (found) return describe(found.diagnostic, found.sources);
  const code = file.reason === 'size' ? 'limit' : 'encoding';
  return {
    path: file.path,
    line: 1,
    level: 'error',
    code,
    rendered: `\`${file.path}\` cannot be read as text\n`,
  };
}

function describe(diagnostic: Diagnostic, sources: Sources): CaseExpansion['diagnostics'][number] {
  const { code, level, labels } = diagnostic;
  return {
    path: labels[0].path,
    line: labels[0].line,
    level,
    code,
    rendered: renderDiagnostic(diagnostic, sources),
  };
}
