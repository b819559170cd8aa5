import type { Span } from '../span';
import type { Replacement } from '../text';

/** One change that a site asks for. Patches of a site at one offset apply in the order given. */
export interface Patch extends Replacement {
  /** An `open` belongs to the text after it and a `close` to the text before, which decides how they nest. */
  role: 'close' | 'open' | 'replace';
  /** `text` is this part of the original, which another patch removes. */
  movedFrom?: Span;
}

export function open(offset: number, text: string): Patch {
  return { start: offset, end: offset, text, role: 'open' };
}

export function close(offset: number, text: string): Patch {
  return { start: offset, end: offset, text, role: 'close' };
}

export function replace({ start, end }: Span, text: string): Patch {
  return start === end ? close(start, text) : { start, end, text, role: 'replace' };
}
