// Where rewritten text goes. `expand` and `sugar` share these flags and modes.
import {
  counted,
  lineEndOf,
  spanOf,
  type SourceMap,
  type SourceMapOptions,
  type Span,
} from '@dotsugar/desugar';
import type { Flags, FlagValues } from '../arguments/command';
import { INPUT_FLAGS, overridesOf, type MessageFlags } from '../arguments/flags';
import { EXIT, Failure } from '../failure';
import type { Input } from '../project';
import { loadInput } from '../project/input';
import type { Reporter } from '../report';
import { print, STDOUT, usesColor } from '../streams';
import { patchOf } from './diff';
import { sourceMapJsonOf } from './files';
import { writeInPlace } from './in-place';
import { checkOutDir, writeOutDir } from './out-dir';

export const OUTPUT_FLAGS = {
  'out-dir': {
    type: 'string',
    alias: 'o',
    describe: 'Write a complete copy, with the rewritten files, to this folder',
    group: 'Output',
  },
  'in-place': { type: 'boolean', describe: 'Overwrite the files that change', group: 'Output' },
  'allow-dirty': {
    type: 'boolean',
    describe: 'With --in-place, overwrite files that are not committed to git too',
    group: 'Output',
  },
  diff: { type: 'boolean', describe: 'Print the changes as a patch', group: 'Output' },
  check: { type: 'boolean', describe: 'Write nothing; exit with 1 if a file would change', group: 'Output' },
  'source-map': {
    type: 'boolean',
    describe: 'Write a version 3 source map, FILE.rs.map, beside each output, or as a last comment on stdout',
    group: 'Output',
  },
} as const satisfies Flags;

export type Output =
  | { mode: 'stdout'; sourceMap: boolean }
  | { mode: 'out-dir'; folder: string; sourceMap: boolean }
  | { mode: 'in-place'; allowDirty: boolean; sourceMap: boolean }
  | { mode: 'diff' }
  | { mode: 'check' };

/** One source file, changed or not. */
export interface OutputFile {
  /** Its name in the input's `sources`. */
  path: string;
  before: string;
  after: string;
  /** What changed, in `before`. */
  changes: readonly Span[];
  map(options: SourceMapOptions): SourceMap;
}

/** Loads an input, and refuses an output that cannot take it before any long work. */
export function loadForOutput(
  path: string,
  flags: FlagValues<typeof OUTPUT_FLAGS & typeof INPUT_FLAGS>,
): { input: Input; output: Output } {
  const output = outputOf(flags);
  const input = loadInput(path, { ...overridesOf(flags), withDependencies: output.mode === 'out-dir' });
  checkOutput(output, input);
  return { input, output };
}

/** Refuses the flags that do not go together. */
function outputOf(flags: FlagValues<typeof OUTPUT_FLAGS>): Output {
  const [mode, other] = (['out-dir', 'in-place', 'diff', 'check'] as const).filter((name) => flags[name]);
  const { 'source-map': sourceMap, 'allow-dirty': allowDirty } = flags;
  if (other) throw new Failure('usage', `\`--${mode}\` and \`--${other}\` cannot be used together`);
  if (allowDirty && mode !== 'in-place') throw new Failure('usage', '`--allow-dirty` needs `--in-place`');
  if (!mode) return { mode: 'stdout', sourceMap };
  switch (mode) {
    case 'out-dir':
      return { mode, folder: flags['out-dir']!, sourceMap };
    case 'in-place':
      return { mode, allowDirty, sourceMap };
    case 'diff':
    case 'check':
      if (sourceMap) throw new Failure('usage', `\`--${mode}\` and \`--source-map\` cannot be used together`);
      return { mode };
  }
}

function checkOutput(output: Output, input: Input): void {
  if (output.mode === 'stdout' && input.kind !== 'file' && input.kind !== 'stream') {
    const help = 'choose `--out-dir DIR`, `--in-place`, `--diff` or `--check`';
    throw new Failure('usage', `\`${input.name}\` is a folder, and only one file can be printed`, { help });
  }
  if (input.kind === 'stream' && (output.mode === 'out-dir' || output.mode === 'in-place')) {
    throw new Failure(
      'usage',
      `\`--${output.mode}\` needs a file or a folder, and \`${input.name}\` is neither`,
    );
  }
  if (output.mode === 'out-dir') checkOutDir(output.folder, input);
}

export interface Delivery {
  reporter: Reporter;
  color: MessageFlags['color'];
  /** What `--check` says that a file holds when it would change. */
  found: string;
}

/** Prints, writes or checks the files, and returns the exit status. */
export function deliver(
  output: Output,
  input: Input,
  files: readonly OutputFile[],
  { reporter, color, found }: Delivery,
): number {
  const changed = files.filter(({ before, after }) => before !== after);
  switch (output.mode) {
    case 'stdout':
      print(printed(input, files, output.sourceMap));
      return EXIT.success;
    case 'diff':
      print(patchOf(input, changed, usesColor(color, STDOUT)));
      return EXIT.success;
    case 'in-place':
      writeInPlace(input, changed, output);
      return EXIT.success;
    case 'out-dir': {
      const notes = writeOutDir(input, files, output);
      for (const note of notes) reporter.message('note', note);
      return EXIT.success;
    }
    case 'check':
      for (const { path, before, changes } of changed) {
        const first = changes.reduce((earliest, span) => (span.start < earliest.start ? span : earliest));
        const message = `\`${path}\` holds ${found} in ${counted(changes.length, 'place')}`;
        reporter.message('note', message, { at: { path, text: before, ...spanOf(first) } });
      }
      return changed.length > 0 ? EXIT.input : EXIT.success;
  }
}

function printed(input: Input, [file]: readonly OutputFile[], sourceMap: boolean): string {
  if (!file) throw new Error(`the resolver did not reach \`${input.name}\``);
  return sourceMap ? withInlineMap(file) : file.after;
}

function withInlineMap(file: OutputFile): string {
  const map = sourceMapJsonOf(file, file.path);
  const lineEnd = lineEndOf(file.after);
  const url = `data:application/json;charset=utf-8;base64,${Buffer.from(map).toString('base64')}`;
  return `${file.after}${file.after.endsWith('\n') ? '' : lineEnd}//# sourceMappingURL=${url}${lineEnd}`;
}
