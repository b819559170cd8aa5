// Every match on the words of rustc's messages. When a new rustc rewords one, only this file changes.
import type { RustcDiagnostic, RustcSpan } from '@dotsugar/desugar';
import { hasCode, isLint, primarySpanOf, type Message } from './json';

/** The message, its labels and its notes, to search. */
function wordsIn({ message, spans, children }: RustcDiagnostic): string {
  return [message, ...spans.map(({ label }) => label ?? ''), ...children.map(wordsIn)].join('\n');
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

export function isUnsized({ message }: RustcDiagnostic): boolean {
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

/** The parameters' types, or their names where those are generic, by the error about an empty call. */
export function parameterTypesIn(error: RustcDiagnostic): string[] {
  const suggestion = suggestionsIn(error).at(-1)?.suggested_replacement ?? '';
  return [...suggestion.slice(1, -1).matchAll(/\/\* (.*?) \*\/|\(\)/g)].map((part) => part[1] ?? '()');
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

/** The receiver's type, by an error about a field. */
export function receiverTypeIn({ message }: RustcDiagnostic): string | undefined {
  return (/ on type `(.*)`$/.exec(message) ?? /^`(.*)` is a primitive/.exec(message))?.[1];
}

// Errors about a closure

/** The type of a value that cannot be moved out of a borrow or an index, or `_`. Nothing for another error. */
export function immovableTypeIn(error: RustcDiagnostic): string | undefined {
  if (!hasCode(error, 'E0507', 'E0508') || /captured variable/.test(error.message)) return undefined;
  return /has type `(.*?)`/.exec(wordsIn(error))?.[1] ?? '_';
}

/** The error is of a kind that a closure with one fixed lifetime for a parameter causes. */
export function wantsAnyLifetime(error: RustcDiagnostic): boolean {
  if (/AsyncFn/.test(error.message)) return false;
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

/** The parameters' types in the signature that a closure does not match, as they can be written. */
export function expectedParametersIn(error: RustcDiagnostic): string[] {
  const list = /expected closure signature `(?:for<.*?> )?fn\((.*)\) -> _`/.exec(wordsIn(error))?.[1] ?? '';
  const types: string[] = [];
  let depth = 0;
  for (const piece of list.split(', ').filter(Boolean)) {
    types.push(depth > 0 ? `${types.pop()}, ${piece}` : piece);
    depth += piece.split(/[<([]/).length - piece.split(/(?<!-)>|[)\]]/).length;
  }
  return types.map((type) => type.replace(/(?<=&)'\w+ /g, '').replace(/\{\w+\}/g, '_'));
}
