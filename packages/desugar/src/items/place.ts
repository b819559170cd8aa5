import { isConditional } from '../syntax/attributes';
import type { Item } from '../syntax/outline';
import type { Namespace } from './model';
import type { Directories } from './module-files';
import type { Resolution, Scope } from './scope';
import type { SourceFile } from './source-file';
import type { SourceImpl, SourceTrait } from './source-traits';

/** Where a list of items stands. */
export interface Place {
  file: SourceFile;
  scope: Scope;
  directories: Directories;
  /** The files that led here, outermost first. One that came again would never end. */
  trail: readonly SourceFile[];
  /** A `cfg` on an enclosing macro call or `extern` block applies to these items. */
  conditional: boolean;
  /** The impl or trait that the items are members of. */
  owner?: SourceImpl | SourceTrait;
}

export function isRemovable(item: Item, place: Place): boolean {
  return place.conditional || isConditional(place.file.tokens, item.first);
}

export function define(item: Item, place: Place, namespace: Namespace, resolution: Resolution): void {
  const { tokens } = place.file;
  const visibleIn = place.scope.visibilityAt(tokens, item.first);
  place.scope.define(namespace, tokens.name(item.nameAt), {
    resolution,
    visibleIn,
    conditional: isRemovable(item, place),
  });
}
