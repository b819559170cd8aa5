// Some test libraries find the literal to update by `line!()` and `column!()`. After a site on the same line, the
// column is that of the expanded text, and they would overwrite some other string in the user's file.
import { originalOffset } from '@dotsugar/desugar';
import type { ShownFile } from '../compiler';
import { Failure } from '../failure';

/** Those of expect-test and snapbox, each with the values of its variable that make it write. */
const UPDATERS = [
  { call: /\bexpect\s*!\s*[[({]/g, variable: 'UPDATE_EXPECT', writes: /^/ },
  { call: /\bstr\s*!\s*[[({]/g, variable: 'SNAPSHOTS', writes: /^overwrite$/ },
];

interface ShiftedSnapshot {
  /** The unit must be built again when this changes. */
  variable: string;
  /** Present where the variable now asks for an update. */
  refusal?: Failure;
}

export function shiftedSnapshots(files: Iterable<ShownFile>): ShiftedSnapshot[] {
  const columnIn = (text: string, offset: number): number =>
    [...text.slice(text.lastIndexOf('\n', offset) + 1, offset)].length;
  return [...files].flatMap(({ realPath: path, text, code, edits }) =>
    UPDATERS.flatMap(({ call, variable, writes }) =>
      [...code.matchAll(call)].flatMap(({ index, 0: written }): ShiftedSnapshot | [] => {
        const start = originalOffset(edits, index);
        if (columnIn(code, index) === columnIn(text, start)) return [];
        const value = process.env[variable];
        if (value === undefined || !writes.test(value)) return { variable };
        const message = `\`${variable}\` would edit the wrong text: sugar on this line shifts the snapshot's column`;
        const at = { path, text, start, end: start + written.indexOf('!') + 1 };
        const help = 'start the snapshot on a line of its own';
        return { variable, refusal: new Failure('input', message, { at, help }) };
      }),
    ),
  );
}
