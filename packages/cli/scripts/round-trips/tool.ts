import type { Tool } from '@dotsugar/corpus/round-trips';
import { analyze } from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { openStdLibrary } from '../../../desugar/src/items/std/library';
import { installedPath } from '../../src/install';
import { loadInput, reachedFrom } from '../../src/project';

let std: ReturnType<typeof openStdLibrary> | undefined;

/** This checkout's dotsugar: the resolver from its source, and the commands as they were last built. */
export const createTool = (readsDependencies: boolean): Tool => ({
  open(folder) {
    const { project, sources, targets } = loadInput(folder, { readsDependencies });
    // An archive may hold other packages as test data. Only its own targets are known to be legal Rust.
    const own = targets.filter(({ package: owner }) => owner.manifest.folder === folder);
    const roots = new Set(own.map(({ target }) => sources.nameOf(target.root)));
    const crates = project.crates.map((crate) => ({ ...crate, expand: roots.has(crate.root) }));
    const reached = new Map([...roots].flatMap((root) => [...reachedFrom(sources, root)]));
    return { project: { ...project, crates }, sources: [...reached.values()].map(({ source }) => source) };
  },
  analyze: (project) => analyze(nodeHost, project),
  isStdMethod: (name) => (std ??= openStdLibrary(nodeHost.stdIndex())).hasMethod(name),
  commands: {
    dotsugar: [process.execPath, installedPath('dist/cli.js')],
    cargoDotsugar: [process.execPath, installedPath('dist/cargo-dotsugar.js'), 'dotsugar'],
  },
});

export const tool = createTool(false);
