import { DEFAULT_EDITION, DEFAULT_OPTIONS, OptionError, parseEdition, parseOptions } from '../options';
import type { CrateSpec, Project, SourceText } from '../project';
import type { CrateRoot, DesugarFilesOptions } from './types';

/** Checks files and options that came from outside, and makes a project of them. */
export function projectOf(files: Readonly<Record<string, string>>, given: DesugarFilesOptions): Project {
  if (typeof given !== 'object' || given === null) throw new OptionError('the options must be an object');
  const { roots: givenRoots, edition: givenEdition = DEFAULT_EDITION, ...language } = given;
  const edition = parseEdition(givenEdition);
  const options = { ...DEFAULT_OPTIONS, ...parseOptions(language) };
  const byPath = indexFiles(files);
  const read = (path: string): SourceText | undefined => byPath.get(normalize(path));

  const roots = checkRoots(givenRoots ?? findRoots(byPath), read);
  const crates = roots.map((root): CrateSpec => {
    const others = roots.flatMap(({ name, path }) =>
      name && path !== root.path ? [[name, path] as const] : [],
    );
    return {
      name: root.name ?? 'main',
      root: root.path,
      edition: parseEdition(root.edition ?? edition),
      options,
      ...(others.length > 0 && { dependencies: Object.fromEntries(others) }),
      expand: true,
      mayBeSnippet: byPath.size === 1,
    };
  });
  return { crates, read };
}

function indexFiles(files: Readonly<Record<string, string>>): Map<string, SourceText> {
  if (Object.prototype.toString.call(files) !== '[object Object]') {
    throw new TypeError('the files must be a plain object that maps each path to its text');
  }
  const byPath = new Map<string, SourceText>();
  for (const [path, text] of Object.entries(files)) {
    if (typeof text !== 'string') throw new TypeError(`the text of \`${path}\` must be a string`);
    const twin = byPath.get(normalize(path));
    if (twin) throw new TypeError(`\`${twin.path}\` and \`${path}\` name the same file`);
    byPath.set(normalize(path), { path, text });
  }
  return byPath;
}

function checkRoots(roots: readonly (string | CrateRoot)[], read: Project['read']): CrateRoot[] {
  if (!Array.isArray(roots)) throw new OptionError('`roots` must be an array');
  return roots.map((given: string | CrateRoot) => {
    const root = typeof given === 'string' ? { path: given } : given;
    if (typeof root?.path !== 'string' || typeof (root.name ?? '') !== 'string') {
      throw new OptionError(
        'each of `roots` must be a path, or an object with a `path` and perhaps a `name`',
      );
    }
    const file = read(root.path);
    if (!file) throw new OptionError(`the root \`${root.path}\` is not among the files`);
    return { ...root, path: file.path, name: root.name?.replaceAll('-', '_') };
  });
}

/** Where Cargo looks for targets, even if some module has the same name. */
const CONVENTIONAL =
  /(?:^|\/)src\/(?:lib|main|bin\/[^/]+(?:\/main)?)\.rs$|^(?!(?:.*\/)?src\/)(?:.*\/)?(?:tests|examples|benches)\/[^/]+\.rs$/;

function findRoots(byPath: ReadonlyMap<string, SourceText>): string[] {
  const rust = [...byPath].filter(([path]) => path.endsWith('.rs'));
  const named = new Set(['mod']);
  for (const [, { text }] of rust) {
    for (const [, module, file] of text.matchAll(
      /\bmod\s+(?:r#)?([^\s;{]+)\s*;|(?:\bpath\s*=|\binclude!\s*\()\s*"([^"]+)"/g,
    )) {
      named.add(module ?? stemOf(file ?? ''));
    }
  }
  const paths = rust
    .map(([path]) => path)
    .filter((path) => CONVENTIONAL.test(path) || !named.has(stemOf(path)));
  // A library goes first, so that a module which it shares with a binary is read as its own.
  return paths.sort((a, b) => Number(stemOf(b) === 'lib') - Number(stemOf(a) === 'lib'));
}

function stemOf(path: string): string {
  return path.slice(path.lastIndexOf('/') + 1).replace(/\.rs$/, '');
}

function normalize(path: string): string {
  const segments: string[] = [];
  for (const segment of path.split(/[/\\]/)) {
    if (segment === '..' && segments.length > 0 && segments.at(-1) !== '..') segments.pop();
    else if (segment !== '.' && segment !== '') segments.push(segment);
  }
  return (path.startsWith('/') ? '/' : '') + segments.join('/');
}
