// The words and fixes that go with an error of rustc's about a generated closure.
import { rewrite } from '../rewrite';
import { boundBy, type MethodValueSite } from '../sites/site';
import { inOrder, type Span } from '../span';
import { applyReplacements, type Replacement } from '../text';
import { help, note } from './draft';
import type { Note } from './diagnostic';

/** A method value in the user's `text`, and the `code` that rustc saw in its place. */
export interface ExpandedSite {
  site: MethodValueSite;
  text: string;
  code: string;
}

/** A note, and what it would write in place of the site. */
export interface Advice extends Note {
  replacement?: string;
}

export const CALL_IT = 'use parentheses to call the method';

/** A longer receiver is called "the receiver" in a sentence. */
const MAX_QUOTED = 48;

/** What a site alone expands to. */
export function writtenOut(site: MethodValueSite, text: string): string {
  const { code } = rewrite(text, [site]);
  return presentable(site, code.slice(site.span.start, site.span.end + code.length - text.length));
}

/** Nothing where two of the replacements are alternatives. */
export function replaced(text: string, replacements: readonly Replacement[]): string | undefined {
  const sorted = inOrder(replacements);
  const clashes = ({ start }: Span, index: number): boolean =>
    index > 0 && (start < sorted[index - 1]!.end || start === sorted[index - 1]!.start);
  return sorted.some(clashes) ? undefined : applyReplacements(text, sorted);
}

/** A suggestion for the closure, which the user can follow only by writing the closure. */
export function adaptedAdvice(
  expanded: ExpandedSite,
  message: string,
  edits: readonly Replacement[],
): Advice[] {
  const code = replaced(expanded.code, edits);
  if (code === undefined) return [];
  return [
    { ...help(`with the closure written out, ${message}`), replacement: presentable(expanded.site, code) },
  ];
}

export function callAdvice({ site: { span, closure }, text }: ExpandedSite): Advice {
  return {
    ...help(CALL_IT),
    replacement: text.slice(span.start, span.end) + blankArguments(closure.parameters.length),
  };
}

/** `(_, _)`, as rustc writes the arguments that the user must fill in. */
export function blankArguments(arity: number): string {
  return `(${Array<string>(arity).fill('_').join(', ')})`;
}

/** This is no fix, since the closure fails as the method value does. */
export function misfitAdvice(expanded: ExpandedSite): Advice[] {
  const closure = presentable(expanded.site, expanded.code).replace(/\s*\n\s*/g, ' ');
  return [
    note('a method value passes its arguments and its result on as they are'),
    help(`to adapt them, write the closure out: \`${closure}\``),
  ];
}

/** `perCall` is given where evaluating the receiver inside the closure would end the error. */
export function evaluatedOnceAdvice({ site, text }: ExpandedSite, perCall?: { isMove: boolean }): Advice[] {
  const receiver = text.slice(site.receiver.start, site.receiver.end);
  const cause = note(
    `${quoted(receiver)} is evaluated once, where it is written, and every call of the closure uses that one value`,
  );
  // Inside a closure, these would leave the closure and not the function.
  if (!perCall || /\?|\.\s*await\b|\b(?:return|break|continue)\b/.test(receiver)) return [cause];
  const isReturned =
    /^\s*\}/.test(text.slice(site.span.end)) ||
    /(?:\breturn|\bBox::new\()$/.test(text.slice(0, site.span.start).trimEnd().slice(-16));
  const closure = { ...site.closure, isMove: perCall.isMove || isReturned };
  const replacement = writtenOut({ ...site, binding: undefined, closure }, text);
  return [cause, { ...help('to evaluate it at each call, write the closure out'), replacement }];
}

/** The variables that a site's expansion declares, each with the user's text that it holds. A parameter has none. */
export function variablesOf(site: MethodValueSite): { name: string; span?: Span }[] {
  return [...boundBy(site), ...site.closure.parameters];
}

/** Says in the user's terms what a sentence of rustc's says of a generated variable, such as `*recv` or `recv.log`. */
export function withoutVariable(words: string, { site, text }: ExpandedSite, name: string): string {
  const { binding, closure } = site;
  const span = variablesOf(site).find((variable) => variable.name === name)?.span;
  const place = new RegExp(
    `(?:(?:the )?variable )?\`([(*&]*)(?:r#)?${name.replace('r#', '')}\\b((?:[.[)][^\`]*)?)\``,
    'g',
  );
  return words.replace(place, (_, before: string, after: string) => {
    if (span) {
      const isBorrowed = !binding?.ownsIndexed && binding?.mode.startsWith('ref');
      return quoted(
        (isBorrowed ? before.replace('*', '') : before) + text.slice(span.start, span.end) + after,
      );
    }
    const position = closure.parameters.findIndex((parameter) => parameter.name === name) + 1;
    const argument = closure.parameters.length > 1 ? `argument ${position}` : 'the argument';
    return after ? `a part of ${argument}` : before.includes('*') ? `the target of ${argument}` : argument;
  });
}

function quoted(code: string): string {
  const line = code.replace(/\s*\n\s*(\.?)/g, (_, dot: string) => dot || ' ');
  return line.length > MAX_QUOTED ? 'the receiver' : `\`${line}\``;
}

/** Code for the user to keep has a whole word for the receiver's variable. */
function presentable({ binding }: MethodValueSite, code: string): string {
  if (!binding) return code;
  const name = /\breceiver\b/.test(code) ? 'the_receiver' : 'receiver';
  const variable = new RegExp(`("(?:\\\\.|[^"\\\\])*")|(?<![.\\w])${binding.name}\\b`, 'g');
  return code.replace(variable, (_, literal?: string) => literal ?? name);
}
