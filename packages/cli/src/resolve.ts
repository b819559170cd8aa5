// The one place where a command chooses between the resolvers.
import {
  createSources,
  diagnose,
  type Diagnostic,
  type FileAnalysis,
  type Site,
  type Sources as LineIndexes,
  type SourceText,
} from '@dotsugar/desugar';
import type { Flags, FlagValues } from './arguments/command';
import { LANGUAGE_FLAGS, languageOptionsOf, RESOLVER_FLAG, type ResolverName } from './arguments/flags';
import type { Progress } from './progress';
import type { Input } from './project';
import { analyzeInput } from './static';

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

type ResolveFlags = Partial<FlagValues<typeof RESOLVE_FLAGS & typeof LANGUAGE_FLAGS>>;

export interface Resolution {
  /** Every source file that the input includes, with or without sugar. */
  files: ResolvedFile[];
  /** For the lines that the diagnostics point at. */
  sources: LineIndexes;
}

export interface ResolvedFile extends SourceText {
  sites: Site[];
  diagnostics: Diagnostic[];
}

/** Finds the sites in the input, with the resolver that the flags or `Cargo.toml` name. */
export async function resolveInput(
  input: Input,
  flags: ResolveFlags,
  progress: Progress,
): Promise<Resolution> {
  const resolver = flags.resolver ?? input.settings.resolver ?? 'auto';
  progress.show('Resolving', input.name);
  const sources = createSources((path) => input.project.read(path)?.text);
  // The compiler checks whole crates, so it needs the sites of every file.
  const analyzed = await analyzeInput(input, resolver === 'static' ? input.includes : () => true, progress);

  // The compiler would stop at the same fault, and say less about it.
  const isBroken =
    input.sources.unreadable.size > 0 ||
    analyzed.some(({ findings }) => findings.some(({ code }) => code === 'syntax' || code === 'limit'));
  const compiled =
    resolver === 'static' || isBroken
      ? undefined
      : await compile(input, analyzed, resolver, flags, progress, sources);
  const files =
    compiled ??
    analyzed.map(({ path, text, sites, findings }) => {
      return { path, text, sites, diagnostics: findings.map((finding) => diagnose(finding, path, sources)) };
    });
  return { files: files.filter(({ path }) => input.includes(path)), sources };
}

/** Nothing where `auto` finds no toolchain. */
async function compile(
  input: Input,
  analyzed: readonly FileAnalysis[],
  resolver: ResolverName,
  flags: ResolveFlags,
  progress: Progress,
  sources: LineIndexes,
): Promise<ResolvedFile[] | undefined> {
  const { diagnoseErrors, filesOf, MissingProgram, resolveWithCompiler, sitesOf } =
    await import('./compiler');
  const { checkPackages } = await import('./wrapper/check-packages');
  const settings = { options: languageOptionsOf(flags), resolver: flags.resolver };
  try {
    const { compilations, failures } = await checkPackages(
      input,
      settings,
      cargoArgumentsOf(flags),
      progress,
    );
    const given = filesOf(
      input.project,
      analyzed,
      resolver,
      input.kind === 'stream' ? input.name : undefined,
    );
    const { files, errors } = await resolveWithCompiler(input, given, compilations);

    const resolved = files.map((file) => {
      const { path, text, findings, conflicts } = file;
      const diagnostics = [
        ...findings.map((finding) => diagnose(finding, path, sources)),
        ...conflicts.map((conflict) => diagnose(conflict, path, sources)),
      ];
      return { path, text, sites: sitesOf(file), diagnostics };
    });
    const first = resolved.find(({ path }) => input.includes(path));
    const placeless = failures.map((message) => ({
      path: '',
      span: { start: 0, end: 0 },
      message,
      isSyntax: false,
    }));
    const placed = [...errors, ...placeless].map((error) => ({
      ...error,
      path: error.path || (first?.path ?? ''),
    }));
    const hasFailed = resolved.some(({ diagnostics }) => diagnostics.some(({ level }) => level === 'error'));
    if (!hasFailed) first?.diagnostics.push(...diagnoseErrors(placed, sources));
    return resolved;
  } catch (error) {
    if (error instanceof MissingProgram && resolver === 'auto') return undefined;
    throw error;
  }
}

function cargoArgumentsOf(flags: ResolveFlags): string[] {
  return Object.keys(CARGO_FLAGS).flatMap((name) => {
    const value = flags[name as keyof typeof CARGO_FLAGS];
    if (typeof value === 'boolean') return value ? `--${name}` : [];
    return [value ?? []].flat().map((item) => `--${name}=${item}`);
  });
}
