// What the characters around a site tell, for text that may not even lex.
import type { DotSite, Site } from '@dotsugar/desugar';

export const NAME = /(?:r#)?[_\p{XID_Start}]\p{XID_Continue}*/gu;
const ONE_NAME = new RegExp(`^${NAME.source}$`, 'u');
const LITERAL_OR_COMMENT = /"(?:[^"\\]|\\[^])*"|'(?:[^'\\]|\\.)'|\/\/.*|\/\*[^]*?\*\//g;

export function isName(text: string): boolean {
  return ONE_NAME.test(text);
}

export function withoutSpace(text: string): string {
  return text.replace(/\s+/g, '');
}

/** `make(1, 2).log` is `x().x`. Two receivers of one shape take the same kind of expansion. */
export function skeletonOf(code: string): string {
  const words = code
    .replace(LITERAL_OR_COMMENT, (found) => (found.startsWith('/') ? '' : 'x'))
    .replace(/(?:r#)?\p{XID_Continue}+/gu, 'x');
  let [shape, depth] = ['', 0];
  for (const mark of withoutSpace(words)) {
    if (')]}'.includes(mark)) depth--;
    if (depth <= 0) shape += mark;
    if ('([{'.includes(mark)) depth++;
  }
  return shape;
}

/** Whether a `.` after the code takes all of it as its receiver, as after `make().log` and not after `a + b`. */
export function bindsTightly(code: string): boolean {
  return /^(?:x|\(\)|\[\])(?:\.x|::x|::<[^.]*>|[?!]|\(\)|\[\])*$/.test(skeletonOf(code));
}

/** Whether the site is still one between these texts. `bar.zoo` is none in `self.bar.zoo`, nor in `bar.zoo(1)`. */
export function standsBetween(site: Site, before: string, after: string): boolean {
  if (/(?:(?<!\.)\.|::)\s*$/.test(before.replace(LITERAL_OR_COMMENT, ''))) return false;
  if (site.kind !== 'method-value') return true;
  return !/\b(?:move|async)\s*$/.test(before) && !/^(?:\s*(?:[(.[?]|::)|\p{XID_Continue})/u.test(after);
}

/** Whether the text `before` it is a condition, where `Box::new(Job { id }).end()` parses and `Job { id }.end()` does not. */
export function needsItsWrapper({ receiver }: DotSite, text: string, before: () => string): boolean {
  return (
    skeletonOf(text.slice(receiver.start, receiver.end)).includes('x{}') &&
    /\b(?:if|while|match|in)\b(?:[^(){};]|\([^()]*\))*$/.test(before())
  );
}

/** Where the method's name stands. */
export function nameOffsetOf({ method, receiver, qualified }: DotSite, text: string): number {
  const selector = qualified && text.slice(qualified.selector.start, qualified.selector.end);
  const inPath = selector?.search(new RegExp(`(?<=::\\s*(?:r#)?)${method}\\s*(?:::\\s*<|$)`)) ?? -1;
  return inPath >= 0 ? qualified!.selector.start + inPath : text.indexOf(method, receiver.end);
}
