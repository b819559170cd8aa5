// The one place where a command chooses between the resolvers.
import {
  expandFiles,
  isWarning,
  type Expansion,
  type FileAnalysis,
  type Finding,
  type ResolverName,
} from '@dotsugar/desugar';
import type { Flags, FlagValues } from './arguments/command';
import { LANGUAGE_FLAGS, languageOptionsOf, RESOLVER_FLAG, type MessageFlags } from './arguments/flags';
import { hasShadowTree, proposalsOf, resolveWithCompiler, type RemainingError } from './compiler';
import { Failure } from './failure';
import { MissingProgram } from './process';
import type { Progress } from './progress';
import type { Input } from './project';
import { Reporter } from './report';
import { analyzeInput } from './static';
import { checkPackages } from './wrapper/check-packages';

const CARGO_FLAGS = {
  features: { type: 'list', alias: 'F', describe: 'Features to check the packages with', group: 'Resolver' },
  'all-features': { type: 'boolean', describe: 'Check the packages with all features', group: 'Resolver' },
  'no-default-features': { type: 'boolean', describe: 'Check them without `default`', group: 'Resolver' },
  target: { type: 'string', describe: 'Check them for this target triple', group: 'Resolver' },
  offline: { type: 'boolean', describe: 'Keep cargo off the network', group: 'Resolver' },
  locked: { type: 'boolean', describe: 'Keep cargo from changing Cargo.lock', group: 'Resolver' },
} as const satisfies Flags;

/** The flags that steer the resolvers. */
export const RESOLVE_FLAGS = { ...RESOLVER_FLAG, ...CARGO_FLAGS } as const satisfies Flags;

type ResolveFlags = Partial<FlagValues<typeof RESOLVE_FLAGS & typeof LANGUAGE_FLAGS> & MessageFlags>;

/** Runs the pipeline on each file that the input includes, with the resolver that the flags or `Cargo.toml` name. */
export async function expandInput(input: Input, flags: ResolveFlags, progress: Progress): Promise<Expansion> {
  let resolver = flags.resolver ?? input.settings.resolver ?? 'auto';
  if (resolver === 'auto' && !hasShadowTree()) {
    resolver = 'static';
    new Reporter(flags).message(
      'note',
      'dotsugar cannot run the compiler on this system, so `auto` is `static`',
    );
  }
  progress.show('Resolving', input.name);
  // The compiler checks whole crates, so it needs the sites of every file.
  let files = await analyzeInput(input, resolver === 'static' ? input.includes : () => true, progress);
  // It would stop at a file that is not text, and say less about it.
  if (resolver !== 'static' && input.sources.unreadable.size === 0) {
    try {
      files = await compile(input, files, resolver, flags, progress);
    } catch (error) {
      // Past our limit on nesting, rustc may run out of stack.
      const isTooDeep =
        error instanceof Failure &&
        files.some(({ findings }) => findings.some(({ code }) => code === 'limit'));
      if (!isTooDeep && !(error instanceof MissingProgram && resolver === 'auto')) throw error;
    }
  }
  return expandFiles(
    input.project,
    files.filter(({ path }) => input.includes(path)),
  );
}

async function compile(
  input: Input,
  analyzed: readonly FileAnalysis[],
  resolver: ResolverName,
  flags: ResolveFlags,
  progress: Progress,
): Promise<FileAnalysis[]> {
  const settings = { options: languageOptionsOf(flags), resolver: flags.resolver, readsDependencies: true };
  const { compilations, failures } = await checkPackages(input, settings, cargoArgumentsOf(flags), progress);
  const proposed = proposalsOf(
    input.project,
    analyzed,
    resolver,
    input.kind === 'stream' ? input.name : undefined,
  );
  const { files, errors } = await resolveWithCompiler(input, proposed, compilations);

  // `words.collect<Vec<_>>()` is no comparison, and rustc's parser says what it is.
  for (const file of files) {
    if (errors.some(({ isSyntax, path }) => isSyntax && path === file.path))
      file.findings = file.findings.filter(({ code }) => code !== 'not-called');
  }
  const included = files.filter(({ path }) => input.includes(path));
  const [first] = included;
  if (first && included.every(({ findings }) => findings.every(isWarning))) {
    const placeless = failures.map((message) => ({
      path: '',
      span: { start: 0, end: 0 },
      message,
      isSyntax: false,
    }));
    const remaining = [...errors, ...placeless].map((error) => ({
      ...error,
      path: error.path || first.path,
    }));
    first.findings.push(...findingsFor(remaining));
  }
  return files;
}

/** rustc's own word on the syntax is an error. Its other errors only mean that sites may be hidden. */
function findingsFor(errors: readonly RemainingError[]): Finding[] {
  const faults = errors.filter(({ isSyntax }) => isSyntax);
  if (faults.length > 0)
    return faults.map((fault) => ({ code: 'syntax', reason: 'compiler', span: fault.span, errors: [fault] }));
  const [first, ...rest] = errors;
  return first ? [{ code: 'unverified', span: first.span, errors: [first, ...rest] }] : [];
}

function cargoArgumentsOf(flags: ResolveFlags): string[] {
  return Object.keys(CARGO_FLAGS).flatMap((name) => {
    const value = flags[name as keyof typeof CARGO_FLAGS];
    if (typeof value === 'boolean') return value ? `--${name}` : [];
    return [value ?? []].flat().map((item) => `--${name}=${item}`);
  });
}
