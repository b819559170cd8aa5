// Rustdoc's JSON holds an inherent impl only when its type has a page in the same crate. That loses `impl dyn Any`
// in `core` and `impl<T> [T]` and `impl CStr` in `alloc`. In a copy of the source, such impls are moved onto a
// struct that has a page.
import { appendFileSync, readFileSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import type { Type } from './rustdoc-json';

const CARRIER = 'InherentImplCarrier';

/** Edits a copy of a crate's `src` folder. The primitives have their pages in `core` and `std`. */
export function addCarrier(sourceFolder: string, hasPrimitivePages: boolean): void {
  const types = hasPrimitivePages ? 'dyn [^{]*' : String.raw`dyn [^{]*|\[[^{]*\]|str|CStr`;
  const header = new RegExp(String.raw`^(impl(?:<[^>]*>)?) (${types}) \{$`, 'gm');
  for (const name of readdirSync(sourceFolder, { recursive: true, encoding: 'utf8' })) {
    if (!name.endsWith('.rs')) continue;
    const path = join(sourceFolder, name);
    const text = readFileSync(path, 'utf8');
    const moved = text.replace(header, `$1 crate::${CARRIER}<$2> {`);
    if (moved !== text) writeFileSync(path, moved);
  }
  appendFileSync(join(sourceFolder, 'lib.rs'), `\npub struct ${CARRIER}<T: ?Sized>(T);\n`);
}

/** The type that an impl was written for. */
export function withoutCarrier(type: Type): Type {
  const path = type.resolved_path;
  return (path?.path.endsWith(CARRIER) && path.args?.angle_bracketed?.args[0]?.type) || type;
}
