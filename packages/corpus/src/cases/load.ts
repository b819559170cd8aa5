import { existsSync, readFileSync, readdirSync, statSync } from 'node:fs';
import { basename, join, resolve } from 'node:path';
import { fileURLToPath } from 'node:url';
import { CorpusError } from '../corpus-error';
import { parseSpec, type CaseSpec } from './spec';

/** The project's own cases. */
export const CASES_FOLDER = fileURLToPath(new URL('../../cases', import.meta.url));

/** The name of a one-file case's file, in `Files`. */
export const SINGLE_FILE = 'input.rs';

/** Contents by path, with `/`. They are bytes because an input need not be UTF-8. */
export type Files = ReadonlyMap<string, Buffer>;

export interface CaseFolder {
  /** Its path from the corpus's folder, with `/`. */
  name: string;
  folder: string;
}

export interface Case extends CaseFolder {
  spec: CaseSpec;
  /** `case.json` as written, so that an update keeps its other keys. */
  json: Readonly<Record<string, unknown>>;
  /** `file` is `input.rs`. The others are `input/`, which is a `package` when it has a `Cargo.toml`. */
  layout: 'file' | 'modules' | 'package';
  input: Files;
  /** The exact output. Files that do not change may be left out. */
  expected?: Files;
  /** One legal output, which marks the lines that may change. */
  reference?: Files;
}

/** A one-file case that is marked for the playground's menu. */
export interface Example extends Pick<CaseSpec, 'edition' | 'options'> {
  name: string;
  title: string;
  description: string;
  source: string;
}

/** The folders that hold a case, at any depth, sorted. The folder itself may be one. */
export function findCases(root: string): CaseFolder[] {
  if (!existsSync(root)) throw new CorpusError(`\`${root}\` does not exist`);
  if (!statSync(root).isDirectory()) throw new CorpusError(`\`${root}\` is not a folder`);
  const search = (folder: string, name: string): CaseFolder[] => {
    if (isCase(folder)) return [{ name: name || basename(resolve(folder)), folder }];
    return entriesOf(folder)
      .filter((entry) => entry.isFolder && !entry.name.startsWith('.'))
      .flatMap((entry) => search(join(folder, entry.name), name ? `${name}/${entry.name}` : entry.name));
  };
  return search(root, '');
}

/** Throws a `CorpusError` when the case's files are not as they should be. */
export function loadCase({ name, folder }: CaseFolder): Case {
  const isFile = existsSync(join(folder, SINGLE_FILE));
  if (isFile && existsSync(join(folder, 'input'))) {
    throw new CorpusError('the case has both `input.rs` and `input/`; keep one');
  }
  const read = (stem: string): Files | undefined => {
    const path = join(folder, isFile ? `${stem}.rs` : stem);
    if (!existsSync(path)) return undefined;
    return isFile ? new Map([[SINGLE_FILE, readFileSync(path)]]) : readTree(path);
  };
  const input = read('input');
  if (!input) throw new CorpusError('the case has neither `input.rs` nor `input/`');
  const layout = isFile ? 'file' : input.has('Cargo.toml') ? 'package' : 'modules';
  if (layout === 'modules' && !rootFileOf(input)) {
    throw new CorpusError('`input/` needs a `Cargo.toml`, a `main.rs` or a `lib.rs`');
  }
  return {
    name,
    folder,
    ...readSpec(folder),
    layout,
    input,
    expected: read('expected'),
    reference: read('reference'),
  };
}

/** The playground's menu, in order. */
export function loadExamples(root = CASES_FOLDER): Example[] {
  return findCases(root)
    .map(loadCase)
    .filter(({ spec, layout }) => spec.example !== undefined && layout === 'file')
    .sort((left, right) => Number(left.spec.example) - Number(right.spec.example))
    .map(({ name, spec: { title = name, description = '', edition, options }, input }) => {
      return { name, title, description, edition, options, source: String(input.get(SINGLE_FILE)) };
    });
}

/** The root file of a case that has no `Cargo.toml`. */
export function rootFileOf(files: Files): string | undefined {
  return [SINGLE_FILE, 'main.rs', 'lib.rs', 'src/main.rs', 'src/lib.rs'].find((path) => files.has(path));
}

function isCase(folder: string): boolean {
  const marks = [SINGLE_FILE, 'case.json', 'input/Cargo.toml', 'input/main.rs', 'input/lib.rs', 'input/src'];
  return marks.some((mark) => existsSync(join(folder, mark)));
}

function readSpec(folder: string): Pick<Case, 'spec' | 'json'> {
  const path = join(folder, 'case.json');
  try {
    const json = existsSync(path) ? JSON.parse(readFileSync(path, 'utf8').replace(/^\uFEFF/, '')) : {};
    return { spec: parseSpec(json), json };
  } catch (error) {
    if (!(error instanceof CorpusError) && (error as Error).name !== 'SyntaxError') throw error;
    throw new CorpusError(`case.json: ${(error as Error).message}`);
  }
}

function readTree(folder: string, prefix = ''): Map<string, Buffer> {
  return new Map(
    entriesOf(folder).flatMap(({ name, isFolder }): [string, Buffer][] => {
      const path = join(folder, name);
      return isFolder ? [...readTree(path, `${prefix}${name}/`)] : [[prefix + name, readFileSync(path)]];
    }),
  );
}

/** Links to folders are not followed, and build output is passed over. */
function entriesOf(folder: string): { name: string; isFolder: boolean }[] {
  return readdirSync(folder, { withFileTypes: true })
    .filter(
      (entry) =>
        !entry.isSymbolicLink() || statSync(join(folder, entry.name), { throwIfNoEntry: false })?.isFile(),
    )
    .filter(
      ({ name }) =>
        name !== 'node_modules' && name !== '.git' && !existsSync(join(folder, name, 'CACHEDIR.TAG')),
    )
    .map((entry) => ({ name: entry.name, isFolder: entry.isDirectory() }))
    .sort((left, right) => (left.name < right.name ? -1 : 1));
}
