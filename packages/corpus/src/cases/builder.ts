import { mkdirSync, mkdtempSync, writeFileSync } from 'node:fs';
import { dirname, join, relative, resolve, sep } from 'node:path';
import {
  DEFAULT_EDITION,
  type LanguageOptions,
  type ResolverName,
  type RustcDiagnostic,
  type Span,
} from '@dotsugar/desugar';
import { jsonLines, runProcess, type Finished } from '../process';
import type { Expand } from './expand';
import { rootFileOf, type Case, type Files } from './load';
import type { ExpectedDiagnostic } from './spec';

const BUILD_SECONDS = 600;
const RUN_SECONDS = 60;

/** Expands, builds and runs versions of one case, each in a folder of its own. */
export interface CaseBuilder {
  expand(files: Files, options?: Partial<LanguageOptions>): Promise<ExpandedFiles>;
  /** A `check` gives no program. */
  compile(files: Files, goal: 'check' | 'program'): Promise<Build>;
}

export interface ExpandedFiles {
  /** Every file of the input. */
  files: Files;
  sites: ReadonlyMap<string, readonly Span[]>;
  diagnostics: (ExpectedDiagnostic & { file: string; rendered: string })[];
  isRefused: boolean;
}

export interface Build {
  succeeded: boolean;
  errors: string;
  warnings: { lint: string; file: string; line: number; rendered: string }[];
  run?(): Promise<Finished>;
}

export function builderFor(
  testCase: Case,
  expand: Expand,
  resolver: ResolverName,
  scratch: string,
): CaseBuilder {
  const lay = (files: Files): string => {
    const folder = mkdtempSync(join(scratch, 'copy-'));
    writeFiles(folder, files);
    return folder;
  };
  const root = testCase.layout === 'package' ? undefined : rootFileOf(testCase.input);

  return {
    async expand(files, options = testCase.spec.options) {
      const folder = lay(files);
      const { edition } = testCase.spec;
      const path = testCase.layout === 'file' ? join(folder, root ?? '') : folder;
      const expansion = await expand({ path, edition, options, resolver });
      const changed = expansion.files.map((file) => ({ ...file, name: nameIn(folder, file.path) }));
      const diagnostics = expansion.diagnostics.map(({ path: file, rendered, ...rest }) => {
        return { ...rest, file: nameIn(folder, file), rendered: rendered.replaceAll(folder + sep, '') };
      });
      const outputs = new Map(changed.map(({ name, code }) => [name, Buffer.from(code)]));
      return {
        files: new Map([...files].map(([name, bytes]) => [name, outputs.get(name) ?? bytes])),
        sites: new Map(changed.map(({ name, sites }) => [name, sites])),
        diagnostics,
        isRefused: diagnostics.some(({ level }) => level === 'error'),
      };
    },
    compile: (files, goal) =>
      root
        ? withRustc(lay(files), root, testCase.spec.edition ?? DEFAULT_EDITION, goal)
        : withCargo(lay(files), join(scratch, 'target'), goal),
  };
}

function writeFiles(folder: string, files: Files): void {
  for (const [name, bytes] of files) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), bytes);
  }
}

async function withRustc(folder: string, root: string, edition: string, goal: string): Promise<Build> {
  const program = join(folder, process.platform === 'win32' ? 'case.exe' : 'case.bin');
  const flags = goal === 'program' ? ['-o', program] : ['--crate-type=lib', '--emit=metadata'];
  const args = ['--edition', edition, '--crate-name=main', '--error-format=json', ...flags, root];
  const finished = await runProcess('rustc', args, { cwd: folder, seconds: BUILD_SECONDS });
  return buildOf(finished, jsonLines(finished.stderr), folder, goal === 'program' ? program : undefined);
}

interface CargoMessage {
  message?: RustcDiagnostic;
  executable?: string | null;
}

async function withCargo(folder: string, target: string, goal: string): Promise<Build> {
  const args = [...(goal === 'program' ? ['build'] : ['check', '--all-targets']), '--message-format=json'];
  const env = { CARGO_TARGET_DIR: join(target, relative(dirname(folder), folder)) };
  const finished = await runProcess('cargo', args, { cwd: folder, seconds: BUILD_SECONDS, env });
  const messages = jsonLines<CargoMessage>(finished.stdout);
  const programs = messages.flatMap(({ executable }) => executable ?? []);
  const diagnostics = messages.flatMap(({ message }) => message ?? []);
  return buildOf(finished, diagnostics, folder, programs.length === 1 ? programs[0] : undefined);
}

function buildOf(finished: Finished, messages: RustcDiagnostic[], folder: string, program?: string): Build {
  const errors = messages.filter(({ level }) => level === 'error').map(({ rendered }) => rendered);
  const warnings = messages.flatMap(({ level, code, spans, rendered }) => {
    const span = spans.find(({ is_primary }) => is_primary);
    if (level !== 'warning' || !span) return [];
    const file = nameIn(folder, span.file_name);
    return [{ lint: code?.code ?? 'warnings', file, line: span.line_start, rendered: rendered ?? '' }];
  });
  return {
    succeeded: finished.succeeded,
    errors: errors.slice(0, 3).join('') || finished.stderr || finished.ending,
    warnings,
    run: program ? () => runProcess(program, [], { cwd: folder, seconds: RUN_SECONDS }) : undefined,
  };
}

function nameIn(folder: string, path: string): string {
  return relative(folder, resolve(folder, path)).split(sep).join('/');
}
