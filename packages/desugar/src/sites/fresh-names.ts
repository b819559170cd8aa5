import type { Span } from '../span';
import { escapeName } from '../syntax/keywords';
import type { Tokens } from '../syntax/tokens';

/** Hands out names for generated bindings that capture nothing and raise no lint. */
export class FreshNames {
  private readonly taken = new Set<string>();

  /** `enclosed` is the user's text that will stand in the bindings' scope. `isReserved` tells the constants there. */
  constructor(
    tokens: Tokens,
    enclosed: readonly Span[],
    private readonly isReserved: (name: string) => boolean,
  ) {
    for (const { start, end } of enclosed) {
      for (let index = tokens.indexAt(start); index < tokens.length && tokens.start(index) < end; index++) {
        if (tokens.isName(index) && !tokens.isDot(index - 1)) this.taken.add(tokens.name(index));
        // A format string may capture a variable too.
        else if (!tokens.at(index))
          for (const [, name] of tokens.source(index).matchAll(/[{:](\w+)/g)) this.taken.add(name!);
      }
    }
  }

  /** The signature's names where it has them, and else `arg`, or `arg1`, `arg2` and so on. */
  parameters(written: readonly (string | undefined)[]): string[] {
    return written.map((name, index) => {
      const isUsable = name !== undefined && name !== '_' && !/\p{Lu}|[^_]__+[^_]/u.test(name);
      return this.take(isUsable ? name : written.length === 1 ? 'arg' : `arg${index + 1}`);
    });
  }

  take(preferred: string): string {
    const stem = /\d$/.test(preferred) ? `${preferred}_` : preferred;
    let name = preferred;
    for (let count = 2; this.taken.has(name) || this.isReserved(name); count++) name = stem + count;
    this.taken.add(name);
    return escapeName(name);
  }
}
