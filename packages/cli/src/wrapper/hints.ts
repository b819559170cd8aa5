// Guesses from the text alone whether a crate that was never built has sugar, and where. A probe of those
// functions costs half of what a build that fails does. No site is taken from a hint, so a wrong one costs only time.

/** Roughly, the names that a crate declares as fields, and those that it declares or calls as methods. */
export interface MemberNames {
  fields: string[];
  methods: string[];
}

/** `.name` where an argument ends, as in `map(bar.zoo)` and `(bar.zoo)(1)`. */
const ENDS_ARGUMENT = /(?<!\.)\.([a-z_]\w*)(?:::<[^()]*>)?\s*[),]/g;

export function memberNamesIn(texts: readonly string[]): MemberNames {
  const all = (pattern: RegExp): string[] => [
    ...new Set(
      texts.flatMap((text) => [...withoutComments(text).matchAll(pattern)].map(([, name]) => name!)),
    ),
  ];
  return { fields: all(/\b([a-z_]\w*):\s/g), methods: all(/(?:\.|\bfn )([a-z_]\w*)[(<]/g) };
}

/** For each text, the offsets of the names that may be method values. `isLikely` where one is a method and no field. */
export function hintsIn(
  texts: readonly string[],
  known: readonly MemberNames[],
): { isLikely: boolean; offsets: number[][] } {
  const fields = new Set(known.flatMap((names) => names.fields));
  const methods = new Set(known.flatMap((names) => names.methods));
  const uses = texts.map((text) =>
    [...withoutComments(text).matchAll(ENDS_ARGUMENT)].filter(([, name]) => name !== 'await'),
  );
  return {
    isLikely: uses.flat().some(([, name]) => methods.has(name!) && !fields.has(name!)),
    offsets: uses.map((own) =>
      own.filter(([, name]) => methods.has(name!) || !fields.has(name!)).map(({ index }) => index),
    ),
  };
}

function withoutComments(text: string): string {
  return text.replace(/\/\/.*/g, (comment) => ' '.repeat(comment.length));
}
