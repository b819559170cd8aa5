// Cargo's rules for a package's targets: those that the manifest lists, and those found by their place.
import { join } from 'node:path';
import { EDITIONS, parseEdition, type Edition } from '@dotsugar/desugar';
import {
  booleanAt,
  manifestFailure,
  stringAt,
  stringsAt,
  tableAt,
  tablesAt,
  valueAt,
  type KeyPath,
  type Manifest,
} from './manifest';
import { entriesOf, follow, isFile, withRealFolder } from './paths';
import { checkAt } from './settings';

export type TargetKind = 'lib' | 'proc-macro' | 'bin' | 'example' | 'test' | 'bench' | 'build-script';

export interface Target {
  kind: TargetKind;
  /** As cargo's `--bin` and the like take it. */
  name: string;
  /** The absolute path of the root file. */
  root: string;
  edition: Edition;
}

interface Owner {
  manifest: Manifest;
  name: string;
  edition: Edition;
}

const LISTED_KINDS = {
  bin: { folder: 'src/bin', switch: 'autobins' },
  example: { folder: 'examples', switch: 'autoexamples' },
  test: { folder: 'tests', switch: 'autotests' },
  bench: { folder: 'benches', switch: 'autobenches' },
} as const;

type ListedKind = keyof typeof LISTED_KINDS;

/** The targets whose root file exists, the library first. */
export function findTargets(owner: Owner): Target[] {
  const kinds = Object.keys(LISTED_KINDS) as ListedKind[];
  return [...library(owner), ...kinds.flatMap((kind) => targetsOfKind(owner, kind)), ...buildScripts(owner)];
}

export function crateNameOf(name: string): string {
  return name.replaceAll('-', '_');
}

export function editionAt(manifest: Manifest, keys: KeyPath): Edition | undefined {
  const given = stringAt(manifest, keys);
  return given === undefined ? undefined : checkAt(manifest, keys, () => cargoEdition(given));
}

/** Nightly's `future` is the latest edition with unstable changes. */
export function cargoEdition(name: string): Edition {
  return name === 'future' ? EDITIONS.at(-1)! : parseEdition(name);
}

function library(owner: Owner): Target[] {
  const { manifest } = owner;
  const isListed = tableAt(manifest, ['lib']) !== undefined;
  if (!isListed && booleanAt(manifest, ['package', 'autolib']) === false) return [];

  const name = crateNameOf(stringAt(manifest, ['lib', 'name']) ?? owner.name);
  const path = stringAt(manifest, ['lib', 'path']);
  const legacy = isListed && owner.edition === '2015' ? [`src/${name}.rs`] : [];
  const root = firstFile(manifest, path === undefined ? ['src/lib.rs', ...legacy] : [path]);
  if (!root && !isListed) return [];
  if (!root) {
    const message = `the library's root file \`${path ?? 'src/lib.rs'}\` does not exist`;
    throw manifestFailure(manifest, ['lib', 'path'], message);
  }

  const isMacro =
    ['proc-macro', 'proc_macro'].some((key) => booleanAt(manifest, ['lib', key])) ||
    ['crate-type', 'crate_type'].some((key) => stringsAt(manifest, ['lib', key]).includes('proc-macro'));
  const edition = editionAt(manifest, ['lib', 'edition']) ?? owner.edition;
  return [{ kind: isMacro ? 'proc-macro' : 'lib', name, root, edition }];
}

function targetsOfKind(owner: Owner, kind: ListedKind): Target[] {
  const { manifest, edition } = owner;
  const found = discover(owner, kind);
  const entries = tablesAt(manifest, [kind]);
  const listed = entries.flatMap((_, index): Target[] => {
    const name = stringAt(manifest, [kind, index, 'name']);
    if (name === undefined) throw manifestFailure(manifest, [kind], `each \`[[${kind}]]\` needs a \`name\``);
    const path = stringAt(manifest, [kind, index, 'path']);
    const root =
      path === undefined
        ? (found.find((target) => target.name === name)?.root ?? legacyRoot(owner, kind, name))
        : firstFile(manifest, [path]);
    // Published packages often leave out the files of their tests and benchmarks.
    if (!root) return [];
    return [{ kind, name, root, edition: editionAt(manifest, [kind, index, 'edition']) ?? edition }];
  });

  // In edition 2015, listing one target of a kind switches the search for the others off.
  const byDefault = edition !== '2015' || entries.length === 0;
  if (!(booleanAt(manifest, ['package', LISTED_KINDS[kind].switch]) ?? byDefault)) return listed;
  const isNew = (target: Target): boolean =>
    !listed.some(({ name, root }) => name === target.name || root === target.root);
  return [...listed, ...found.filter(isNew)];
}

function discover({ manifest, name: packageName, edition }: Owner, kind: ListedKind): Target[] {
  const { folder } = LISTED_KINDS[kind];
  const candidates = entriesOf(join(manifest.folder, folder))
    .filter(({ name }) => !name.startsWith('.'))
    .map(({ name }) =>
      name.endsWith('.rs')
        ? { name: name.slice(0, -3), path: `${folder}/${name}` }
        : { name, path: `${folder}/${name}/main.rs` },
    );
  if (kind === 'bin') candidates.unshift({ name: packageName, path: 'src/main.rs' });
  return candidates.flatMap(({ name, path }) => {
    const root = firstFile(manifest, [path]);
    return root ? [{ kind, name, root, edition }] : [];
  });
}

function legacyRoot({ manifest, edition }: Owner, kind: ListedKind, name: string): string | undefined {
  if (edition !== '2015') return undefined;
  if (kind === 'bench' && name === 'bench') return firstFile(manifest, ['src/bench.rs']);
  if (kind !== 'bin') return undefined;
  const own = firstFile(manifest, ['src/lib.rs']) ? [] : [`src/${name}.rs`];
  return firstFile(manifest, [...own, 'src/main.rs', 'src/bin/main.rs']);
}

function buildScripts({ manifest, edition }: Owner): Target[] {
  const given = valueAt(manifest.table, ['package', 'build']) ?? true;
  if (given === false) return [];
  const keys = ['package', 'build'];
  const paths = Array.isArray(given)
    ? stringsAt(manifest, keys)
    : [given === true ? 'build.rs' : stringAt(manifest, keys)!];
  return paths.flatMap((path) => {
    const root = firstFile(manifest, [path]);
    return root ? { kind: 'build-script', name: 'build-script-build', root, edition } : [];
  });
}

function firstFile({ folder }: Manifest, paths: readonly string[]): string | undefined {
  const file = paths.map((path) => follow(folder, path)).find(isFile);
  return file && withRealFolder(file);
}
