import { changeBetween, sizeOfChange } from '@dotsugar/desugar';
import type { Result } from './protocol';

/** A larger change, or one that replaces most of the code, is a paste, whose output is shown as it is. */
const TYPED_CHARACTERS = 200;

/** Tells code that is still being typed, such as `let n = bar.`, though it has no certain error. */
export class HalfTyped {
  /** The last source that had an output, if all of it parsed. */
  private whole: string | undefined;

  /** The result, without its output when a small edit has made the code stop parsing. */
  screen(result: Result, source: string): Result {
    if (!result.output) return result;
    if (result.hasUnparsed && this.whole !== undefined) {
      const change = changeBetween(this.whole, source);
      const size = sizeOfChange(change);
      const keepsMost = change.end - change.start <= this.whole.length / 2;
      if (size > 0 && size <= TYPED_CHARACTERS && keepsMost) return { ...result, output: undefined };
    }
    this.whole = result.hasUnparsed ? undefined : source;
    return result;
  }

  forget(): void {
    this.whole = undefined;
  }
}
