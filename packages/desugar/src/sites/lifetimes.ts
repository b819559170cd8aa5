// What a method's signature says about its parameters' lifetimes. Types have them erased, so it reads the tokens.
import type { Fn } from '../items/model';
import { SourceFn } from '../items/source-functions';
import { mayBorrow, type Ty } from '../items/ty';
import type { Range, Tokens } from '../syntax/tokens';
import { showsBorrow } from './write-type';

export type ParameterLifetimes =
  /** Each call may bring borrows of its own, as for `Option<&str>`. */
  | 'free'
  /** The result borrows from this parameter, and from nothing else: `(&self, text: &'a str) -> &'a str`. */
  | 'lent'
  /** Likewise, but only from behind the outermost reference: `&[&'a str]`. */
  | 'lent-inside'
  /** One is `'static`, the receiver's or the type's, or nothing is known. */
  | 'fixed'
  /** An alias stands for the reference, as in `type Name = &'static str`. */
  | 'hidden';

export function lifetimesOf(method: Fn): ParameterLifetimes[] {
  const { params, result, receiver, lendsReceiver } = method.signature;
  const ownerBorrows = method.owner?.kind === 'impl' && mayBorrow(method.owner.selfTy);
  if (!(method instanceof SourceFn))
    return params.map(() => (ownerBorrows || mayBorrow(result) ? 'fixed' : 'free'));

  const { tokens } = method.file;
  const { nameAt, header } = method.item;
  const open = tokens.afterGenerics(nameAt + 1);
  const [self = [], ...written] = parameterWords(tokens, tokens.inside(open));
  const own = lifetimesIn(tokens.wordsOf({ first: nameAt, end: open }));
  const afterParameters = { first: tokens.after(open), end: header.end };
  const returned = lifetimesIn(tokens.wordsOf(afterParameters));
  const isFree = (name: string): boolean => own.includes(name) && !self.includes(name);
  // Without `&self`, an elided lifetime in the result is that of the one parameter that has any.
  const lendsElided = showsBorrow(result) && returned.length === 0 && receiver?.kind !== 'ref';
  const lends = lendsElided || (!lendsReceiver && new Set(returned).size === 1);

  return params.map(({ ty }, index) => {
    const words = written[index] ?? [];
    const named = lifetimesIn(words);
    const isHidden =
      named.length === 0 &&
      !words.includes("'_") &&
      countRefs(ty) > words.filter((word) => word === '&').length;
    if (isHidden && !words.includes('&')) return 'hidden';
    if (isHidden || !named.every(isFree) || (ownerBorrows && words.includes('Self'))) return 'fixed';
    if (result.kind === 'opaque' && (tokens.edition >= '2024' || returned.length > 0)) return 'fixed';
    if (lendsElided) return showsBorrow(ty) ? 'lent' : 'free';
    if (!named.some((name) => returned.includes(name))) return 'free';
    if (!lends) return 'fixed';
    return ty.kind === 'ref' && words[words.indexOf('&') + 1] !== returned[0] ? 'lent-inside' : 'lent';
  });
}

function parameterWords(tokens: Tokens, list: Range): string[][] {
  return tokens.splitOutsideAngles(list).map((parameter) => tokens.wordsOf(parameter));
}

function lifetimesIn(words: readonly string[]): string[] {
  return words.filter((word) => word.startsWith("'") && word !== "'_");
}

function countRefs(ty: Ty): number {
  return ty.args.reduce((count, arg) => count + countRefs(arg), ty.kind === 'ref' ? 1 : 0);
}
