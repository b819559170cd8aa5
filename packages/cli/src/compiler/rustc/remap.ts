// `--remap-path-prefix` rules, each `FROM=TO`. The last that matches wins, and rules do not chain.
import { isAbsolute, join } from 'node:path';
import type { RustcDiagnostic } from '@dotsugar/desugar';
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
  const own = rulesFor(['macro', 'object'], args);
  const isScoped = valuesOf(args, '--remap-path-scope').length > 0;
  // These name the folder that debug information counts from, and the generated files, which lie outside the tree.
  const outside = [
    [cwd, rulesFor(['debuginfo', 'object'], args)],
    [process.env.OUT_DIR, own],
  ] as const;
  const inWorkspace = join(tree, cwd);
  const rules = [
    ...outside.flatMap(([path, applied]) => (path && isScoped ? `${path}=${remapped(path, applied)}` : [])),
    `${tree}=/`,
    ...own.filter((rule) => isAbsolute(rule)).map((rule) => tree + rule),
    ...(isAbsolute(root) ? [] : [`${inWorkspace}=`]),
    ...own.filter((rule) => !isAbsolute(rule) && !isAbsolute(root)).map((rule) => `${inWorkspace}/${rule}`),
  ];
  return rules.map((rule) => `--remap-path-prefix=${rule}`);
}

/** Applies the user's rules to a message whose paths rustc has left as they are on disk. */
export function remapDiagnostic(diagnostic: RustcDiagnostic, args: readonly Argument[]): RustcDiagnostic {
  const rules = rulesFor(['diagnostics'], args);
  if (rules.length === 0) return diagnostic;
  const names = new Set<string>();
  const json = JSON.stringify(diagnostic, (key, value: string) =>
    key === 'file_name' && names.add(value) ? remapped(value, rules) : value,
  );
  // A place is `path:line:column`, at a line's start or after `-->` or `:::`, with colours between.
  const rendered = diagnostic.rendered?.replace(
    /^(.*?(?:-->|:::) (?:\p{Cc}\[\d+m)*|)(.+?)(?=:\d+:\d+)/gmu,
    (whole, before: string, name: string) => (names.has(name) ? before + remapped(name, rules) : whole),
  );
  return { ...(JSON.parse(json) as RustcDiagnostic), rendered: rendered ?? null };
}

/** The paths that the rules would turn into `name`. */
export function originsOf(name: string, rules: readonly string[]): string[] {
  return rules.toReversed().flatMap((rule) => {
    const [from, to] = sidesOf(rule);
    return replacePrefix(name, to, from) ?? [];
  });
}

/** The user's rules, if they apply to one of these scopes. */
function rulesFor(scopes: readonly string[], args: readonly Argument[]): string[] {
  const given = valuesOf(args, '--remap-path-scope').flatMap((value) => value.split(','));
  const applies = given.length === 0 || given.some((name) => name === 'all' || scopes.includes(name));
  return applies ? valuesOf(args, '--remap-path-prefix') : [];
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
