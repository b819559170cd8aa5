import type { Location } from '../span';
import { attributesBefore, hasAttribute, type Attribute } from '../syntax/attributes';
import type { Item } from '../syntax/outline';
import type { Range } from '../syntax/tokens';
import type { Scope } from './scope';
import { locationOf, type SourceFile } from './source-file';

/** What all items that are read from source have in common. */
export abstract class SourceItem {
  /** For an impl or a member: `cfg` may remove it. */
  conditional = false;

  constructor(
    readonly file: SourceFile,
    readonly item: Item,
    readonly scope: Scope,
  ) {}

  get name(): string {
    return this.file.tokens.name(this.item.nameAt);
  }

  get location(): Location | undefined {
    return locationOf(this.file, this.item.nameAt);
  }

  get attributes(): Attribute[] {
    return attributesBefore(this.file.tokens, this.item.first);
  }

  /** The tokens that decide its types. A trait has none that could be compared. */
  get shape(): string | undefined {
    return this.item.kind === 'trait'
      ? undefined
      : this.wordsOf({ first: this.item.first, end: this.item.header.end });
  }

  protected wordsOf({ first, end }: Range): string {
    return Array.from({ length: end - first }, (_, index) => this.file.tokens.source(first + index)).join(
      ' ',
    );
  }

  get autobox(): boolean {
    return hasAttribute(this.attributes, 'autobox');
  }
}

/** Whether it makes no difference to any type which of two `cfg` twins is compiled. */
export function areInterchangeable(one: unknown, other: unknown): boolean {
  if (one === other) return true;
  return (
    one instanceof SourceItem &&
    other instanceof SourceItem &&
    one.scope === other.scope &&
    one.shape !== undefined &&
    one.shape === other.shape
  );
}
