// Guesses from the text alone where a crate needs a closer look, since the static resolver takes longer to
// read all of a crate than rustc does. No site is taken from a hint.

/** Roughly, the names of a crate's fields, of those that hold functions, and of the methods that it has or calls. */
export type MemberNames = Record<'fields' | 'functionFields' | 'methods', string[]>;

/** `.name` where a value ends, as in `map(bar.zoo)` and `(bar.zoo)(1)`. */
const ENDS_VALUE = /(?<!\.)\.\s*(?:r#)?([a-z_]\w*)(?:::<[^()]*>(?=\)))?(?=\s*([),;}\]]\(?))/g;
/** Those of ranges and of `process::Output`. */
const STD_FIELDS = ['start', 'end', 'status', 'stdout', 'stderr'];
const FIELDS = /\bstruct\s[^;{]*\{[^}]*/g;
const FIELD = /\b([a-z_]\w*)\s*:(?!:)(?=(.*?)(?:\b[a-z_]\w*:(?!:)|$))/gm;
/** `F: Fn(u8)`, and `type Hook = Box<dyn Fn()>`. */
const FUNCTION_BOUND = /\b([A-Z]\w*):[^,;{]*?\bFn(?:Mut|Once)?\(/g;
const FUNCTION_ALIAS = /\btype (\w+)[^;]*?\b(?:Fn(?:Mut|Once)?|fn)\(/g;

export function memberNamesIn(texts: readonly string[]): MemberNames {
  const namesIn = (code: string, pattern: RegExp): string[] =>
    [...code.matchAll(pattern)].map(([, name]) => name!);
  const codes = texts.map(withoutComments);
  const aliases = codes.flatMap((code) => namesIn(code, FUNCTION_ALIAS));
  const fields = codes.flatMap((code) => {
    const functionTypes = ['fn', 'Fn', 'FnMut', 'FnOnce', ...aliases, ...namesIn(code, FUNCTION_BOUND)];
    return [...(code.match(FIELDS) ?? []).join('\n').matchAll(FIELD)].map(([, name = '', type = '']) => {
      return { name, isFunction: type.split(/\W+/).some((word) => functionTypes.includes(word)) };
    });
  });
  return {
    fields: [...new Set([...STD_FIELDS, ...fields.map(({ name }) => name)])],
    functionFields: [...new Set(fields.flatMap(({ name, isFunction }) => (isFunction ? name : [])))],
    methods: [...new Set(codes.flatMap((code) => namesIn(code, /(?:\.|\bfn\s+)(?:r#)?([a-z_]\w*)\s*[(<]/g)))],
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
      if (isMethod && next !== ')(' && functionFields.has(name)) hints.conflicts.push(index);
      if (name === 'await' || !/^[),]/.test(next!)) continue;
      if (next === ')(' ? !functionFields.has(name) : isMethod && !isField) hints.likely.push(index);
      if (next === ')(' || !isField || (isMethod && next === ')')) hints.possible.push(index);
    }
    return hints;
  };
}

function withoutComments(text: string): string {
  return text.replace(/^[ \t]*\/\/.*/gm, (comment) => ' '.repeat(comment.length));
}
