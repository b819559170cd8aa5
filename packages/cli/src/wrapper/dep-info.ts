// Cargo decides what to rebuild from the `.d` file that rustc writes beside each unit.
import { writeFileSync } from 'node:fs';
import { readIfPresent } from '../project/paths';

interface DepInfoRepair {
  /** Gives the user's path for one that the compiler read. */
  restorePath(path: string): string;
  /** Further files that the unit's build depends on. */
  files: readonly string[];
  /** Variables that must keep their present values, in cargo's own environment, for the unit to be fresh. */
  variables: readonly string[];
}

export interface DepInfo {
  text: string;
  /** The files that the compiler read, as it named them. */
  files: string[];
  /** The environment variables that the crate's code read. */
  variables: string[];
}

/** Nothing is written after a parse error, and then there is nothing to read. */
export function readDepInfo(path: string): DepInfo | undefined {
  const text = readIfPresent(path);
  if (text === undefined) return undefined;
  const rule = text.split('\n').find((line) => !line.startsWith('#') && line.includes(': '));
  return {
    text,
    files: rule ? splitPaths(rule.slice(rule.indexOf(': ') + 2)) : [],
    variables: [...text.matchAll(/^# env-dep:([^=\n]+)/gm)].map((match) => match[1]!),
  };
}

/** Makes the file name the user's sources, and everything else that the rewrite depends on. */
export function repairDepInfo(
  path: string,
  { text }: DepInfo,
  { restorePath, files, variables }: DepInfoRepair,
): void {
  const repairLine = (line: string): string => {
    if (line === '' || line.startsWith('#')) return line;
    const colon = line.indexOf(': ');
    if (colon < 0) return `${joinPaths(splitPaths(line.slice(0, -1)).map(restorePath))}:`;
    const sources = splitPaths(line.slice(colon + 2)).map(restorePath);
    return `${line.slice(0, colon)}: ${joinPaths([...new Set([...sources, ...files])])}`;
  };
  const added = variables.map(
    (name) => `# env-dep:${name}${name in process.env ? `=${process.env[name]}` : ''}\n`,
  );
  writeFileSync(path, `${text.split('\n').map(repairLine).join('\n')}\n${added.join('')}`);
}

function splitPaths(list: string): string[] {
  return list
    .split(/(?<!\\) /)
    .filter(Boolean)
    .map((path) => path.replaceAll('\\ ', ' '));
}

function joinPaths(paths: readonly string[]): string {
  return paths.map((path) => path.replaceAll(' ', '\\ ')).join(' ');
}
