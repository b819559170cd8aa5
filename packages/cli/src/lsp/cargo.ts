// The program through which rust-analyzer and the server run `cargo dotsugar`.
import { statSync } from 'node:fs';
import { isWarning } from '@dotsugar/desugar';
import { keyOf, type Compilation } from '../compiler';
import { EXIT } from '../failure';
import { hashOf } from '../hash';
import { createProgress } from '../progress';
import { loadInput } from '../project';
import { readIfPresent } from '../project/paths';
import { print, printError } from '../streams';
import { checkPackages } from '../wrapper/check-packages';
import { buildThroughCargo, cargoDotsugar } from '../wrapper/front-end';
import type { CheckResult } from './resolver/protocol';
import type { CargoRole } from './settings';

const POLL_MS = 200;
const SETTINGS = { options: {} };

export function runForEditor([role, ...args]: string[]): Promise<number> {
  // Whoever started it has given it a process group apart from the editor's, which cargo and rustc are in too.
  const parent = process.ppid;
  setInterval(() => process.ppid !== parent && process.kill(0, 'SIGKILL'), POLL_MS).unref();
  const run: Record<CargoRole, typeof printSites> = {
    diagnostics: cargoDotsugar,
    'build-scripts': runBuildScripts,
    sites: printSites,
  };
  return run[role as CargoRole](args);
}

/** An error in the user's crate is no failure of the build scripts, which is how rust-analyzer would report it. */
async function runBuildScripts([subcommand = 'check', ...args]: string[]): Promise<number> {
  const failedKinds = new Set<string>();
  let hasScriptFailed = false;
  const status = await buildThroughCargo({
    subcommand,
    args,
    settings: SETTINGS,
    onStdout(line) {
      print(`${line}\n`);
      if (!line.startsWith('{"reason":"compiler-message"')) return;
      const { target, message } = JSON.parse(line) as {
        target: { kind: string[] };
        message: { level: string };
      };
      if (message.level === 'error') for (const kind of target.kind) failedKinds.add(kind);
    },
    onStderr(line) {
      printError(`${line}\n`);
      hasScriptFailed ||= line.includes('failed to run custom build command');
    },
  });
  hasScriptFailed ||= failedKinds.has('custom-build') || failedKinds.has('proc-macro');
  return failedKinds.size > 0 && !hasScriptFailed ? EXIT.success : status;
}

/** Checks the workspace in the working folder, and prints a `CheckResult`. */
async function printSites(args: string[]): Promise<number> {
  const start = Date.now();
  const { compilations, failures } = await checkPackages(
    loadInput(process.cwd()),
    SETTINGS,
    args,
    createProgress(false),
  );
  const files: CheckResult['files'] = {};
  for (const compilation of compilations) {
    const found = new Map(compilation.files.map((file) => [file.realPath, file]));
    const isComplete = hasSucceeded(compilation);
    for (const path of new Set([...compilation.read, ...found.keys()])) {
      const modified = statSync(path, { throwIfNoEntry: false })?.mtimeMs ?? Infinity;
      if (!path.endsWith('.rs') || (modified > start && !found.has(path))) continue;
      const file = (files[path] ??= {
        hash: hashOf(readIfPresent(path) ?? ''),
        sites: [],
        isComplete: modified <= start,
      });
      const { textHash = file.hash, rewrites = [] } = found.get(path) ?? {};
      file.isComplete &&= isComplete && textHash === file.hash;
      const keys = new Set(file.sites.map(keyOf));
      if (textHash === file.hash)
        file.sites.push(...rewrites.map(({ site }) => site).filter((site) => !keys.has(keyOf(site))));
    }
  }
  print(JSON.stringify({ files, failures } satisfies CheckResult));
  return EXIT.success;
}

function hasSucceeded({ errors, files }: Compilation): boolean {
  return errors.length === 0 && files.every(({ findings }) => findings.every(isWarning));
}
