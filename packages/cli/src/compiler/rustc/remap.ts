// `--remap-path-prefix` rules, each `FROM=TO`. The last that matches wins, and rules do not chain.
import { isAbsolute, join } from 'node:path';
import { valuesOf, type Argument } from './arguments';

/**
 * Gives `file!()`, panics and debug information the paths that they have without us, so the user's own rules are
 * repeated for the tree. One set of rules must serve every scope, and what the program sees decides.
 */
export function remapFlags(
  tree: string,
  { cwd, root }: { cwd: string; root: string },
  args: readonly Argument[],
): string[] {
  const given = valuesOf(args, '--remap-path-prefix');
  const scopes = valuesOf(args, '--remap-path-scope').flatMap((value) => value.split(','));
  const covers = (scope: string): boolean =>
    scopes.length === 0 || scopes.some((name) => [scope, 'object', 'all'].includes(name));
  const own = covers('macro') ? given : [];
  // These name the folder that debug information counts from, and the generated files, which lie outside the tree.
  const outside = [
    [cwd, covers('debuginfo') ? given : []],
    [process.env.OUT_DIR, own],
  ] as const;
  const inWorkspace = join(tree, cwd);
  const rules = [
    ...outside.flatMap(([path, applied]) =>
      path && scopes.length > 0 ? `${path}=${remapped(path, applied)}` : [],
    ),
    `${tree}=/`,
    ...own.filter((rule) => isAbsolute(rule)).map((rule) => tree + rule),
    ...(isAbsolute(root) ? [] : [`${inWorkspace}=`]),
    ...own.filter((rule) => !isAbsolute(rule) && !isAbsolute(root)).map((rule) => `${inWorkspace}/${rule}`),
  ];
  return rules.map((rule) => `--remap-path-prefix=${rule}`);
}

/** The paths that the rules would turn into `name`. */
export function originsOf(name: string, rules: readonly string[]): string[] {
  return rules.toReversed().flatMap((rule) => {
    const [from, to] = sidesOf(rule);
    return replacePrefix(name, to, from) ?? [];
  });
}

function remapped(path: string, rules: readonly string[]): string {
  return rules.flatMap((rule) => replacePrefix(path, ...sidesOf(rule)) ?? []).at(-1) ?? path;
}

function sidesOf(rule: string): [from: string, to: string] {
  const at = rule.lastIndexOf('=');
  return [rule.slice(0, at), rule.slice(at + 1)];
}

/** Prefixes match by whole components, and the empty one matches every relative path. */
function replacePrefix(path: string, from: string, to: string): string | undefined {
  const asFolder = (prefix: string): string => prefix && prefix.replace(/\/*$/, '/');
  if (!asFolder(path).startsWith(asFolder(from)) || (from === '' && isAbsolute(path))) return undefined;
  const rest = path.slice(asFolder(from).length);
  return rest ? asFolder(to) + rest : to;
}
