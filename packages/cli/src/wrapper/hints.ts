// Guesses from the text alone where a crate needs a closer look, since the static resolver takes longer to
// read all of a crate than rustc does. No site is taken from a hint.

/** Roughly, the names of a crate's fields, of those that hold functions, and of the methods that it has or calls. */
export type MemberNames = Record<'fields' | 'functionFields' | 'methods', string[]>;

/** `.name` where a value ends, as in `map(bar.zoo)` and `(bar.zoo)(1)`. */
const ENDS_VALUE = /(?<!\.)\.\s*(?:r#)?([a-z_]\w*)(?:::<[^()]*>)?(?=\s*([),;}\]]\(?))/g;
const FUNCTION_TYPE = /\b(?:Fn(?:Mut|Once)?|fn)\s*\(/;

export function memberNamesIn(texts: readonly string[]): MemberNames {
  const code = texts.map(withoutComments).join('\n');
  // `F: Fn(u8)` and `type Hook = Box<dyn Fn()>`
  const declared = [...code.matchAll(/\b([A-Z]\w*)(?::(?!:)|(?:<[^>\n]*>)? =)(?=(.*))/g)];
  const functionTypes = new Set(
    declared.filter(([, , type]) => FUNCTION_TYPE.test(type!)).map(([, name]) => name),
  );
  const isFunction = (type: string): boolean =>
    FUNCTION_TYPE.test(type) || (type.match(/\b[A-Z]\w*/g) ?? []).some((name) => functionTypes.has(name));
  const fields = [...code.matchAll(/\b([a-z_]\w*)\s*:(?!:)(?=\s*([^,\n]*))/g)];
  const names = (matches: Iterable<RegExpMatchArray>): string[] => [
    ...new Set([...matches].map(([, name]) => name!)),
  ];
  return {
    fields: names(fields),
    functionFields: names(fields.filter(([, , type]) => isFunction(type!))),
    methods: names(code.matchAll(/(?:\.|\bfn\s+)(?:r#)?([a-z_]\w*)\s*[(<]/g)),
  };
}

/** Offsets in one text. */
export interface Hints {
  /** Of the names that are probably method values, and of all that may be. */
  likely: number[];
  possible: number[];
  /** Of those that may be a field which holds a function, and a method too. rustc says nothing of that. */
  conflicts: number[];
}

export function hinter(known: readonly MemberNames[]): (text: string) => Hints {
  const [fields, functionFields, methods] = (['fields', 'functionFields', 'methods'] as const).map(
    (kind) => new Set(known.flatMap((names) => names[kind])),
  ) as [Set<string>, Set<string>, Set<string>];
  return (text) => {
    const hints: Hints = { likely: [], possible: [], conflicts: [] };
    for (const { 1: name = '', 2: next, index } of withoutComments(text).matchAll(ENDS_VALUE)) {
      const [isField, isMethod] = [fields.has(name), methods.has(name)];
      if (isMethod && functionFields.has(name)) hints.conflicts.push(index);
      if (name === 'await' || !/^[),]/.test(next!)) continue;
      if (next === ')(' ? !functionFields.has(name) : isMethod && !isField) hints.likely.push(index);
      if (next === ')(' || !isField || (isMethod && next === ')')) hints.possible.push(index);
    }
    return hints;
  };
}

function withoutComments(text: string): string {
  return text.replace(/^\s*\/\/.*/gm, (comment) => comment.replace(/./g, ' '));
}
