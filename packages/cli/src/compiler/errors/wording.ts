// Every match on the words of rustc's messages. When a new rustc rewords one, only this file changes.
import { splitTypes, type RustcDiagnostic, type RustcSpan } from '@dotsugar/desugar';
import { hasCode, isLint, primarySpanOf, type Message } from './json';

/** The message, its labels and its notes, to search. */
function wordsIn({ message, spans, children }: RustcDiagnostic): string {
  return [message, ...spans.map(({ label }) => label ?? ''), ...children.map(wordsIn)].join('\n');
}

function firstTypeIn(errors: readonly RustcDiagnostic[], pattern: RegExp): string {
  return errors.flatMap(({ message }) => pattern.exec(message)?.[0] ?? [])[0] ?? '_';
}

function suggestionsIn({ children }: RustcDiagnostic): RustcSpan[] {
  return children.flatMap(({ spans }) => spans).filter((span) => span.suggested_replacement);
}

// Kinds of message

/** "aborting due to 2 previous errors", and the other lines that close a run. */
export function isSummary({ message }: RustcDiagnostic): boolean {
  return /^aborting due to|warnings? emitted$|^For more information|^Some errors have/.test(message);
}

/** A denied lint is one too. */
export function isError(diagnostic: RustcDiagnostic): boolean {
  return diagnostic.level.startsWith('error') && !isSummary(diagnostic);
}

export function isHardError(diagnostic: RustcDiagnostic): boolean {
  return isError(diagnostic) && !isLint(diagnostic);
}

/** The parser, or the lexer before it, rejects the text. Most such errors have no code. */
export function isSyntaxError(error: RustcDiagnostic): boolean {
  if (hasCode(error, 'E0758', 'E0762', 'E0763', 'E0765', 'E0766', 'E0748', 'E0584', 'E0585', 'E0586'))
    return true;
  if (error.code || error.spans.some(({ expansion }) => expansion) || /macro/.test(wordsIn(error)))
    return false;
  return /^(?:expected (?!a literal|attribute|derive|one of the following)|unexpected (?!`cfg`)|unknown (?:start of token|character escape)|mismatched closing|this file contains|unterminated|missing (?:`|type for|parameters|expression|angle|condition|comma)|comparison operators cannot)/.test(
    error.message,
  );
}

/** `--remap-path-scope` is stable from Rust 1.95. */
export function rejectsRemapScope({ line }: Message): boolean {
  return line.includes('remap-path-scope');
}

// Errors at the name after a dot

/** The name is no accessible field, but is a method: `v.len`. */
export function namesMethod(error: RustcDiagnostic): boolean {
  return (
    hasCode(error, 'E0615') || (hasCode(error, 'E0616') && /a method .* also exists/.test(wordsIn(error)))
  );
}

/** What rustc says of a method value, of a call that needs a box, or of a spelling. */
export function mayBeSugar(error: RustcDiagnostic): boolean {
  return namesMethod(error) || suggestsBox(error) || isSyntaxError(error) || /`autobox`/.test(error.message);
}

/** The name is nothing that the receiver has. */
export function namesNothing(error: RustcDiagnostic): boolean {
  // With the name of one of std's methods, the message may be about that one: "`Bar` is not an iterator".
  if (hasCode(error, 'E0599')) return !/^no (?!method)|^the (?:function|variant)/.test(error.message);
  return hasCode(error, 'E0609', 'E0610', 'E0616') && !namesMethod(error);
}

/** A call finds only a field. */
export function namesField(error: RustcDiagnostic): boolean {
  return /field, not a method/.test(wordsIn(error));
}

/** rustc says so of any method that a box would have, and autobox allows only some. */
export function suggestsBox(error: RustcDiagnostic): boolean {
  return /the method is available for `(?:\w+::)*Box</.test(wordsIn(error));
}

export function wantsFunction(error: RustcDiagnostic): boolean {
  return hasCode(error, 'E0277') && /^expected an? `\w*Fn.*` closure, found/.test(error.message);
}

/** Likewise, or a function pointer is. */
export function expectsFunction(error: RustcDiagnostic): boolean {
  return (
    wantsFunction(error) || (hasCode(error, 'E0308') && /expected (?:fn pointer|.*\bFn)/.test(wordsIn(error)))
  );
}

export function rejectsUnsized({ message }: RustcDiagnostic): boolean {
  return message.startsWith('the size for values');
}

/** Where rustc would add `(_, _)` to call a method. */
export function callSuggestionOf(error: RustcDiagnostic): RustcSpan | undefined {
  return suggestionsIn(error).find((span) => /^\((?:_(?:, _)*)?\)$/.test(span.suggested_replacement!));
}

/** How many arguments the method takes, by an error about its value or about a wrong call. */
export function arityIn(error: RustcDiagnostic): number | undefined {
  const counted = /^this \w+ takes (\d+) argument/.exec(error.message)?.[1];
  if (counted !== undefined) return Number(counted);
  const suggestion = callSuggestionOf(error)?.suggested_replacement;
  return suggestion ? suggestion.split('_').length - 1 : undefined;
}

/** The method's name in its definition, by the error about a wrong call. */
export function definitionIn(error: RustcDiagnostic): RustcSpan | undefined {
  const note = error.children.find(({ message }) => message.endsWith('defined here'));
  return note && primarySpanOf(note);
}

/** The method's whole signature, by the error about a misspelled call. */
export function similarSignatureIn(error: RustcDiagnostic, name: string): RustcSpan | undefined {
  const help = error.children.find(({ message }) => message.startsWith(`there is a method \`${name}\``));
  return help?.spans.find((span) => span.suggested_replacement === null);
}

/** The receiver's type, by the first error about a field. `_` where there is none. */
export function receiverTypeIn(errors: readonly RustcDiagnostic[]): string {
  return firstTypeIn(errors, /(?<= on type `).*(?=`$)|(?<=^`).*(?=` is a primitive)/);
}

// Errors about a closure

/** The type of a value that cannot be moved out of a borrow or an index, or `_`. Nothing for another error. */
export function immovableTypeIn(error: RustcDiagnostic): string | undefined {
  if (!hasCode(error, 'E0507', 'E0508') || /captured variable/.test(error.message)) return undefined;
  return /has type `(.*?)`/.exec(wordsIn(error))?.[1] ?? '_';
}

/** The error is of a kind that a closure with one fixed lifetime for a parameter causes. */
export function wantsAnyLifetime(error: RustcDiagnostic): boolean {
  if (/is not general enough|one type is more general than the other/.test(wordsIn(error))) return true;
  return hasCode(error, 'E0499', 'E0502', 'E0505', 'E0506', 'E0521', 'E0597', 'E0716');
}

/** An `AsyncFn` is expected, or a future borrows from the closure or from an argument. */
export function wantsAsyncClosure(error: RustcDiagnostic): boolean {
  const lendsFuture =
    /AsyncFn|`async` block|Future</.test(wordsIn(error)) && !hasCode(error, 'E0277', 'E0308');
  return lendsFuture || /AsyncFn/.test(error.message);
}

/** The closure's result borrows from what the closure owns. */
export function resultEscapes(error: RustcDiagnostic): boolean {
  return hasCode(error, 'E0515') || /can't escape the closure|cannot escape `FnMut`/.test(wordsIn(error));
}

export function mayNotLiveLongEnough({ message }: RustcDiagnostic): boolean {
  return message.startsWith('lifetime may not live');
}

export function marksBorrow({ label }: RustcSpan): boolean {
  return /borrowed here|does not live long/.test(label ?? '');
}

export function marksCapture({ label }: RustcSpan): boolean {
  return /captured/.test(label ?? '');
}

/** The closure only reads what it captures. */
export function readsCaptures(error: RustcDiagnostic): boolean {
  return /closure implements `(?:Async)?Fn`/.test(wordsIn(error));
}

export function escapesMutableClosure({ message }: RustcDiagnostic): boolean {
  return message.startsWith('captured variable cannot escape `FnMut`');
}

/** The trait that would let the closure change, or give up, what it captures. */
export function wantsLaxerBound(error: RustcDiagnostic): 'FnMut' | 'FnOnce' | undefined {
  if (!/`(?:Async)?Fn(?:Mut)?` closure/.test(error.message)) return undefined;
  return hasCode(error, 'E0596') ? 'FnMut' : hasCode(error, 'E0507') ? 'FnOnce' : undefined;
}

/** Where the closures start that the error names. */
export function closuresNamedIn(error: RustcDiagnostic): { line: number; column: number }[] {
  const places = wordsIn(error).matchAll(/\{(?:async )?closure@.*?:(\d+):(\d+)[:}]/g);
  return [...places].map(([, line, column]) => ({ line: Number(line), column: Number(column) }));
}

/** The parameters' types in the signature that a closure does not match. For an `AsyncFn`, rustc shows one tuple. */
export function expectedSignatureIn(
  error: RustcDiagnostic,
  arity: number,
): { types: string[]; isAsync: boolean } | undefined {
  const list = /expected (?:closure|function) signature `(?:for<.*?> )?fn\((.*)\) -> _`/.exec(
    wordsIn(error),
  )?.[1];
  if (list === undefined) return undefined;
  const direct = splitTypes(writable(list));
  const isAsync = direct.length === 1 && (arity > 1 || list.endsWith(',)'));
  const types = isAsync ? splitTypes(direct[0]!.slice(1, -1)) : direct;
  return types.length === arity ? { types, isAsync } : undefined;
}

/** The parameters' types in the bound for which a closure is not general enough. */
export function generalParametersIn(error: RustcDiagnostic): string[] | undefined {
  const list = /must implement `\w*Fn\w*<\((.*)\)>`, for any/.exec(wordsIn(error))?.[1];
  return list === undefined ? undefined : splitTypes(list);
}

/** The expected type, where it and the one found are pointers. A cast between those can only be a coercion. */
export function coercedResultIn(error: RustcDiagnostic): string | undefined {
  const words = hasCode(error, 'E0271', 'E0308') ? wordsIn(error) : '';
  const [, expected = '', found = ''] =
    /expected [a-z ]+ `(.*)`\n\s*found [a-z ]+ `(.*)`/.exec(words) ??
    /expected `(.*)`, found `(.*)`/.exec(words) ??
    [];
  const isPointer = (type: string): boolean => /^(?:&|(?:\w+::)*(?:Box|Rc|Arc|Pin)<)/.test(type);
  return isPointer(found) && (isPointer(expected) || expected.startsWith('*'))
    ? writable(expected)
    : undefined;
}

/** What is expected in a closure's place, if no closure can be that: `usize`, or `impl Display`. */
export function expectedDataIn(error: RustcDiagnostic): string | undefined {
  if (hasCode(error, 'E0308')) {
    const label = primarySpanOf(error)?.label ?? '';
    const [, type, kind] =
      /^expected (?:(?:type parameter )?`(.*)`|(integer|floating-point number)), found (?:`\{)?(?:async )?closure/.exec(
        label,
      ) ?? [];
    return kind
      ? `{${kind === 'integer' ? kind : 'float'}}`
      : type && !/^(?:fn|for|impl)\b|closure@/.test(type)
        ? type
        : undefined;
  }
  // Another trait may have an impl for closures of another signature.
  const unmet =
    /the trait `(?:\w+::)*((?:Display|Debug|Iterator|Future|AsRef|Hash|Ord|Eq)\b.*)` is not implemented for (?:closure )?`\{/;
  const trait = hasCode(error, 'E0277') && unmet.exec(wordsIn(error))?.[1];
  return trait ? `impl ${trait}` : undefined;
}

/** The type that a question passed to a bound which nothing meets. */
export function revealedTypeIn(errors: readonly RustcDiagnostic[]): string {
  return firstTypeIn(errors, /(?<=^the trait bound `).*(?=: \S+` is not satisfied)/);
}

/** What a future gives. Any other type stays as it is. */
export function futureOutputOf(type: string): string {
  return /^impl [\w:]*Future<Output = (.*)>/.exec(type)?.[1] ?? type;
}

/** The path that rustc would import for a name that is not in scope. */
export function importIn(error: RustcDiagnostic, name: string): string | undefined {
  const paths = suggestionsIn(error).map((span) => /^use ([\w:]+);/.exec(span.suggested_replacement!)?.[1]);
  return paths.find((path) => path?.endsWith(`::${name}`));
}

/** Without the lifetimes that rustc makes up, and with `_` for what it has no name for. */
function writable(type: string): string {
  return type
    .replace(/(?<=&)'\w+ |for<.*?> /g, '')
    .replace(/\((dyn [^+]*) \+ '\w+\)/g, '$1')
    .replace(/'(?!static)\w+/g, "'_")
    .replace(/\{.*?\}|\.\.\./g, '_');
}

// What is shown of an error at a site

/** The path, lines and columns in the type of a closure or of an `async` block. */
export const CLOSURE_PLACE = /@([^{}`]+?):(\d+):(\d+)(?:: (\d+):(\d+))?\}/g;

/** A call finds no method at all, as opposed to a private one, or one whose bounds do not hold. */
export function findsNoMethod({ message }: RustcDiagnostic): boolean {
  return message.startsWith('no method named');
}

/** The name in "there is a method `len` with a similar name". */
export function similarMethodIn({ message }: RustcDiagnostic): string | undefined {
  return /^there is a method `(.*?)` with a similar name/.exec(message)?.[1];
}

/** Only these quote variables. In another error, a parameter's name may be that of a method or a field. */
export function isAboutVariables(error: RustcDiagnostic): boolean {
  return (
    !error.code || isLint(error) || /^E0(?:373|38\d|499|5[0-2]\d|59[4-7]|7(?:00|1\d))$/.test(error.code.code)
  );
}

/** The closure takes or gives other types than its place calls for. */
export function isMisfit(error: RustcDiagnostic): boolean {
  if (/between threads|found (?:a different )?closure(?! signature)/.test(wordsIn(error))) return false;
  // Where a future or a `Display` is wanted, no closure would fit.
  if (hasCode(error, 'E0277')) return wantsFunction(error) || !error.message.includes('{closure');
  return hasCode(error, 'E0271', 'E0308', 'E0593', 'E0631');
}

/** How many `*` an argument lacks, by `String: Borrow<&String>`. rustc would add a `&`, which never helps. */
export function missingDerefsIn({ message }: RustcDiagnostic): number | undefined {
  const [, keyRefs = '', key, givenRefs = '', given = ''] =
    /`(&*)(.*): Borrow<(&+)(.*)>`/.exec(message) ?? [];
  if (key === undefined) return undefined;
  const fits = given === key || (keyRefs === '' && /^(?:str|Path|OsStr|\[.*\])$/.test(given));
  return fits ? Math.max(0, givenRefs.length - keyRefs.length) : 0;
}

/** What goes wrong because the closure holds a value, and does not make one at each call. */
export function troubleWithCapture(
  error: RustcDiagnostic,
): 'used-up' | 'temporary' | 'outlived' | 'guard-sent' | 'other' | undefined {
  const words = wordsIn(error);
  if (hasCode(error, 'E0716')) return 'temporary';
  if (hasCode(error, 'E0597', 'E0515') && !/captured|local data/.test(words)) return 'outlived';
  if (/between threads/.test(words))
    return /Guard<.*` cannot be sent/.test(error.message) ? 'guard-sent' : 'other';
  if (resultEscapes(error) || /requires mutable binding/.test(words)) return 'other';
  if (!hasCode(error, 'E0525') && !/captured variable|cannot be invoked more than once/.test(words))
    return undefined;
  // What is behind a reference cannot be moved or changed at each call either.
  return /`\*/.test(words) ? 'other' : 'used-up';
}

/** Whether the bound that the error cites has `'static`. One that it cannot quote is std's, where `Send` comes with it. */
export function wantsStatic({ message, children }: RustcDiagnostic): boolean {
  const bound = children.find((child) => citesBound(child) || child.message.includes('closures require'));
  const lines = bound?.spans.flatMap(({ text }) => text) ?? [];
  if (lines.length > 0) return lines.some(({ text }) => text.includes("'static"));
  return message.includes('between threads') && !bound?.message.includes("'scope");
}

/** For a method value, `(|| job.run())()` is the long way to say `job.run()`. */
export function suggestsCall({ message }: RustcDiagnostic): boolean {
  return message.startsWith('use parentheses to call this closure');
}

/** "if `Job` implemented `Clone`, you could clone the value", which is untrue of `job.clone().finish`. */
export function wishesForClone({ message }: RustcDiagnostic): boolean {
  return message.endsWith('you could clone the value');
}

export function citesBound({ message }: RustcDiagnostic): boolean {
  return message.startsWith('required by a bound in');
}
