import { insertion, type Replacement } from '@dotsugar/desugar';
import type { RespellableCall, RespellableClosure } from './candidates';

export interface Respelled {
  text: string;
  /** Where each candidate's name now stands, in the candidates' order. */
  names: number[];
}

/** `x.m(a)` becomes `(x.m)(a)`. */
export function respellCalls(text: string, calls: readonly RespellableCall[]): Respelled {
  const edits = calls.flatMap(({ callee: { start, end } }) => [insertion(start, '('), insertion(end, ')')]);
  return applyEdits(text, edits, calls);
}

/** `|a| x.m(a)` becomes `x.m`. Line breaks stay, so a line's number is the same in both texts. */
export function respellClosures(text: string, closures: readonly RespellableClosure[]): Respelled {
  const removal = (start: number, end: number): Replacement => ({
    start,
    end,
    text: text.slice(start, end).replace(/[^\r\n]/g, ''),
  });
  const edits = closures.flatMap(({ closure, callee }) => {
    const opening = removal(closure.start, callee.start);
    // `return|| x.m()` must not become one word.
    if (/\w/.test(text.charAt(closure.start - 1))) opening.text += ' ';
    return [opening, removal(callee.end, closure.end)];
  });
  return applyEdits(text, edits, closures);
}

export function applyEdits(
  text: string,
  edits: Replacement[],
  candidates: readonly RespellableCall[],
): Respelled {
  const names: number[] = [];
  let [result, copied] = ['', 0];
  for (const edit of edits.sort((left, right) => left.start - right.start)) {
    for (let next; (next = candidates[names.length]) && next.name < edit.start;) {
      names.push(next.name + result.length - copied);
    }
    result += text.slice(copied, edit.start) + edit.text;
    copied = edit.end;
  }
  for (const { name } of candidates.slice(names.length)) names.push(name + result.length - copied);
  return { text: result + text.slice(copied), names };
}
