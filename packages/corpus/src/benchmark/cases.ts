import { appendFileSync, mkdirSync, rmSync, utimesSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import { cached, counted } from '@dotsugar/desugar';
import type { Tool } from '../round-trips/subject';
import { layOutTwins, type Twins } from './crates';
import { BINARY } from './family';
import { manyFiles, oneFile, oneFunction, type GeneratedInput } from './programs';
import type { TimedCommand, Timing } from './timing';
import { timeTyping, type Typing, type TypingPlace } from './typing';
import { addItem, addStatement, layOutWorkspace, type TwinWorkspace } from './workspace';

export type Benchmark = {
  title: string;
  rounds: number;
  /**
   * The figure to stay under, and the one to aim for, if any: a ratio of times, a peak of memory, or by how much the
   * work is later than its baseline.
   */
  goal: { reach?: number; aim?: number; unit: 'ratio' | 'megabytes' | 'milliseconds' };
} & (
  | {
      /** `folder` is this benchmark's own. `scratch` lasts for the whole run. */
      setUp(tool: Tool, folder: string, scratch: string): Promise<Contest>;
    }
  | {
      /** For work that is no whole process. It gives the work's timing, and then its baseline's. */
      measure(tool: Tool, scratch: string, rounds: number): Promise<{ input: string; timings: Timing[] }>;
    }
);

export interface Contest {
  input: string;
  work: TimedCommand;
  baseline: TimedCommand;
  /** Other tools on the same code. */
  forScale: TimedCommand[];
}

const WORKSPACE = ['clap_builder', 'itertools', 'petgraph', 'rayon', 'regex-automata', 'tokio'];
const LARGE_WORKSPACE = [...WORKSPACE, 'ndarray', 'rhai', 'tantivy', 'tracing-subscriber'];
/** Crates that are full of generics, trait impls and macros. Those that the round trips do not pin come with a version. */
const GENERIC_WORKSPACE = `bevy_ecs@0.16.1 combine@4.6.7 diesel@2.2.10 futures-util@0.3.31 hashbrown@0.15.3
  nalgebra@0.33.2 ndarray syn tower@0.5.2 winnow@0.7.10`.split(/\s+/);
const CRATE = 'clap_builder';
/** These features leave the crate two small dependencies, so that its own code takes most of a clean build. */
const CHECK = ['check', '--no-default-features', '--features', 'std,help,usage,error-context'];

export const BENCHMARKS = {
  'start-up': {
    title: '`expand`, static, on a 100-line file',
    rounds: 40,
    goal: { unit: 'ratio' },
    async setUp({ commands }, folder) {
      write(folder, oneFile(8));
      const expand = [...commands.dotsugar, 'expand', 'lib.rs', '--resolver', 'static'];
      return {
        input: '100 lines, 16 sites',
        work: { label: 'dotsugar expand', commands: [expand], cwd: folder, expected: /names\.push\(value\)/ },
        baseline: { label: 'node -e 0', commands: [[process.execPath, '-e', '0']], cwd: folder },
        forScale: [rustfmt(folder, [{ path: 'lib.rs', edition: '2024' }])],
      };
    },
  },
  workspace: {
    title: '`expand`, static, on a workspace',
    rounds: 7,
    goal: { reach: 1.5, aim: 1, unit: 'ratio' },
    async setUp(tool, folder) {
      const twins = await layOutTwins(WORKSPACE, tool, folder);
      return {
        ...expandAgainstParsing(tool, twins),
        forScale: [recheck(twins), rustfmt(twins.legal, twins.roots)],
      };
    },
  },
  generic: {
    title: '`expand`, static, on a generic-heavy workspace',
    rounds: 5,
    goal: { reach: 1.5, aim: 1, unit: 'ratio' },
    setUp: async (tool, folder) =>
      expandAgainstParsing(tool, await layOutTwins(GENERIC_WORKSPACE, tool, folder)),
  },
  memory: {
    title: 'Peak memory of `expand`, static',
    rounds: 3,
    goal: { reach: 400, aim: 250, unit: 'megabytes' },
    setUp: async (tool, folder) =>
      expandAgainstParsing(tool, await layOutTwins(LARGE_WORKSPACE, tool, folder)),
  },
  'clean-check': {
    title: '`cargo dotsugar check`, clean',
    rounds: 7,
    goal: { reach: 1.7, aim: 1.1, unit: 'ratio' },
    setUp: (tool, folder) => checkAgainstCargo(tool, folder, removeTarget),
  },
  'edit-check': {
    title: '`cargo dotsugar check`, after an edit to one file',
    rounds: 11,
    goal: { reach: 2.5, aim: 1.25, unit: 'ratio' },
    setUp(tool, folder) {
      let edits = 0;
      return checkAgainstCargo(tool, folder, (cwd, { sugaredFiles }) =>
        appendFileSync(join(cwd, sugaredFiles[0]!), `fn _edit_${++edits}() {}\n`),
      );
    },
  },
  'gix-clean': manyCrates('clean', 'sugared', removeTarget, { reach: 1.4, aim: 1.1 }),
  'gix-body': manyCrates("after an edit to a function's body", 'sugared', addStatement, {
    reach: 1.4,
    aim: 1.1,
  }),
  'gix-item': manyCrates('after adding an item', 'sugared', addItem, { reach: 2, aim: 1.3 }),
  'gix-no-sugar-clean': manyCrates('no sugar, clean', 'unsugared', removeTarget, { reach: 1.15, aim: 1.05 }),
  'gix-no-sugar-edit': manyCrates('no sugar, after an edit', 'unsugared', addStatement, {
    reach: 1.15,
    aim: 1.05,
  }),
  'lsp-body': typing("Completion after a keystroke in a function's body", 'body', {
    reach: 50,
    unit: 'milliseconds',
  }),
  'lsp-signature': typing('Completion after a keystroke in a signature', 'signature', {
    reach: 50,
    unit: 'milliseconds',
  }),
  'lsp-memory': typing('Peak memory of `dotsugar lsp`, without rust-analyzer', 'body', {
    reach: 400,
    unit: 'megabytes',
  }),
  'more-files': scaling('Ten times the files', manyFiles, 40),
  'longer-file': scaling('One file, ten times as long', oneFile, 320),
  'more-sites': scaling('Ten times the sites in one function', oneFunction, 2000),
} satisfies Record<string, Benchmark>;

export type BenchmarkName = keyof typeof BENCHMARKS;

function expandAgainstParsing({ commands }: Tool, { sugared: cwd, files, size }: Twins): Contest {
  writeFileSync(join(cwd, 'files.json'), JSON.stringify(files));
  const parse = [process.execPath, fileURLToPath(new URL('parse-only.cjs', import.meta.url)), 'files.json'];
  const expand = [...commands.dotsugar, 'expand', '.', '--resolver', 'static', '--diff'];
  return {
    input: size,
    work: { label: 'dotsugar expand', commands: [expand], cwd, expected: /^@@ /m },
    baseline: { label: 'read and parse', commands: [parse], cwd },
    forScale: [],
  };
}

async function checkAgainstCargo(
  tool: Tool,
  folder: string,
  prepare: (cwd: string, twins: Twins) => void,
): Promise<Contest> {
  const twins = await layOutTwins([CRATE], tool, folder);
  const side = (label: string, cargo: readonly string[], cwd: string): TimedCommand => ({
    label,
    commands: [[...cargo, ...CHECK]],
    cwd,
    env: cargoEnvironment(cwd),
    prepare: () => prepare(cwd, twins),
    expected: new RegExp(`Checking ${CRATE}`),
  });
  return {
    input: twins.size,
    work: side('cargo dotsugar check', tool.commands.cargoDotsugar, twins.sugared),
    baseline: side('cargo check', ['cargo'], twins.legal),
    forScale: [rustfmt(twins.legal, twins.roots)],
  };
}

/** By scratch folder. The benchmarks of one run share the layout, and so an edit finds `target/` already built. */
const workspaces = new Map<string, Promise<TwinWorkspace>>();

function manyCrates(
  when: string,
  copy: 'sugared' | 'unsugared',
  prepare: (cwd: string, edited: TwinWorkspace['edited']) => void,
  goal: { reach: number; aim: number },
): Benchmark {
  return {
    title: `\`cargo dotsugar check\` on many crates, ${when}`,
    rounds: prepare === removeTarget ? 3 : 7,
    goal: { ...goal, unit: 'ratio' },
    async setUp(tool, _folder, scratch) {
      const workspace = await cached(workspaces, scratch, () => layOutWorkspace(tool, join(scratch, 'gix')));
      const side = (label: string, cargo: readonly string[], cwd: string): TimedCommand => ({
        label,
        commands: [[...cargo, 'check']],
        cwd,
        env: cargoEnvironment(cwd),
        prepare: () => prepare(cwd, workspace.edited),
        // The binary is at the top of the graph, so every crate between it and the edit was checked too.
        expected: new RegExp(`Checking ${BINARY} `),
      });
      return {
        input: `${workspace.size}, ${copy === 'sugared' ? workspace.sites : 'no sites'}`,
        work: side('cargo dotsugar check', tool.commands.cargoDotsugar, workspace[copy]),
        baseline: side('cargo check', ['cargo'], workspace.legal),
        forScale: [],
      };
    },
  };
}

/** By scratch folder. The benchmarks of one run share the two servers' sessions. */
const sessions = new Map<string, Promise<Typing>>();

function typing(title: string, place: TypingPlace, goal: Benchmark['goal']): Benchmark {
  return {
    title,
    rounds: 40,
    goal,
    async measure(tool, scratch, rounds) {
      const type = async (): Promise<Typing> =>
        timeTyping(tool, await layOutTwins(WORKSPACE, tool, join(scratch, 'typing')), rounds);
      const { input, timings } = await cached(sessions, scratch, type);
      return { input, timings: timings[place] };
    },
  };
}

function scaling(title: string, generate: (size: number) => GeneratedInput, size: number): Benchmark {
  return {
    title,
    rounds: 5,
    goal: { reach: 12, unit: 'ratio' },
    async setUp({ commands }, folder) {
      const [small, large] = [generate(size), generate(10 * size)];
      const side = (program: GeneratedInput): TimedCommand => ({
        label: counted(program.sites, 'site'),
        commands: [
          [...commands.dotsugar, 'expand', '.', '--resolver', 'static', '--diff', '--deny-warnings'],
        ],
        cwd: write(join(folder, String(program.sites)), program),
        expected: /^@@ /m,
      });
      return { input: 'generated', work: side(large), baseline: side(small), forScale: [] };
    },
  };
}

/** Checks the members' libraries from scratch, with their dependencies already built. */
function recheck({ legal: cwd, roots }: Twins): TimedCommand {
  return {
    label: 'cargo check',
    commands: [['cargo', 'check', '--workspace']],
    cwd,
    env: { ...cargoEnvironment(cwd), CARGO_INCREMENTAL: '0' },
    prepare: () => roots.forEach(({ path }) => utimesSync(join(cwd, path), new Date(), new Date())),
  };
}

function rustfmt(cwd: string, roots: Twins['roots']): TimedCommand {
  const commands = [...new Set(roots.map(({ edition }) => edition))].map((edition) => [
    'rustfmt',
    '--check',
    `--edition=${edition}`,
    ...roots.filter((root) => root.edition === edition).map(({ path }) => path),
  ]);
  // It exits with 1 where it would format a line differently.
  return { label: 'rustfmt --check', commands, cwd, statuses: [0, 1] };
}

function cargoEnvironment(cwd: string): Record<string, string> {
  return { CARGO_TARGET_DIR: join(cwd, 'target'), CARGO_TERM_COLOR: 'never' };
}

function removeTarget(cwd: string): void {
  rmSync(join(cwd, 'target'), { recursive: true, force: true });
}

function write(folder: string, { files }: GeneratedInput): string {
  mkdirSync(folder, { recursive: true });
  for (const [name, text] of Object.entries(files)) writeFileSync(join(folder, name), text);
  return folder;
}
