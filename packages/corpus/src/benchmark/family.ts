// A published family of crates, put back together as one workspace with path dependencies.
import { cpSync, mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { parse, stringify, type TomlTable } from 'smol-toml';
import { CorpusError } from '../corpus-error';
import { runProcess } from '../process';
import { fetchCrate } from '../round-trips/download';

export interface Family {
  /** The top crate. The members are it and the crates named `<name>-…` that it needs without any feature. */
  name: string;
  version: string;
  /** The source of a binary that uses the top crate. */
  main: string;
}

/** The binary's package and folder. */
export const BINARY = 'app';

/**
 * Gives each member's direct dependencies among the members. The `Cargo.lock` that was published with the top crate
 * pins every other version, in the family and outside it.
 */
export async function layOutFamily(family: Family, folder: string): Promise<Map<string, string[]>> {
  const write = (path: string, table: TomlTable): void => writeFileSync(join(folder, path), stringify(table));
  const lock = join(await fetchCrate(family), 'Cargo.lock');
  const workspace = { resolver: '2', members: [BINARY], 'default-members': [BINARY] };
  mkdirSync(join(folder, BINARY, 'src'), { recursive: true });
  writeFileSync(join(folder, BINARY, 'src/main.rs'), family.main);
  write(`${BINARY}/Cargo.toml`, {
    package: { name: BINARY, version: '0.0.0', edition: '2021' },
    dependencies: { [family.name]: { version: `=${family.version}`, 'default-features': false } },
  });
  write('Cargo.toml', { workspace });
  cpSync(lock, join(folder, 'Cargo.lock'));

  const tree = await cargo(['tree', '--edges', 'normal', '--prefix', 'none'], folder);
  const lines = tree.matchAll(new RegExp(`^(${family.name}(?:-\\S+)?) v(\\S+)`, 'gm'));
  const versions = new Map([...lines].map(([, name, version]) => [name!, version!]));
  for (const [name, version] of versions) {
    cpSync(await fetchCrate({ name, version }), join(folder, name), { recursive: true });
  }

  const names = [...versions.keys()].sort();
  const members = [...names, BINARY];
  const graph = new Map<string, string[]>();
  for (const name of members) {
    const manifest = parse(readFileSync(join(folder, name, 'Cargo.toml'), 'utf8'));
    graph.set(name, joinByPath(manifest, names));
    write(`${name}/Cargo.toml`, manifest);
  }
  // An optional dependency that stays in the registry must not bring in a second copy of a member.
  const patches = Object.fromEntries(names.map((name) => [name, { path: name }]));
  write('Cargo.toml', { workspace: { ...workspace, members }, patch: { 'crates-io': patches } });
  cpSync(lock, join(folder, 'Cargo.lock'));
  await cargo(['tree'], folder);
  return graph;
}

/** Points a published manifest's dependencies on `members` at their folders, and names those that are not optional. */
export function joinByPath(manifest: TomlTable, members: readonly string[]): string[] {
  // The tests need crates and fixtures that were never published.
  for (const targets of ['test', 'bench', 'example']) delete manifest[targets];
  const platforms = [manifest, ...Object.values((manifest.target ?? {}) as Record<string, TomlTable>)];
  return platforms.flatMap((platform) => {
    delete platform['dev-dependencies'];
    const dependencies = Object.entries((platform.dependencies ?? {}) as Record<string, TomlTable>);
    return dependencies.flatMap(([key, dependency]) => {
      const name = String(dependency.package ?? key);
      if (!members.includes(name)) return [];
      dependency.path = `../${name}`;
      return dependency.optional ? [] : [name];
    });
  });
}

async function cargo(args: readonly string[], cwd: string): Promise<string> {
  const env = { CARGO_TERM_COLOR: 'never' };
  const { succeeded, stdout, stderr } = await runProcess('cargo', args, { cwd, env, seconds: 900 });
  if (!succeeded) throw new CorpusError(`cargo cannot resolve the workspace:\n${stderr.trim()}`);
  return stdout;
}
