// What tokens alone say about a method that the compiler has pointed at, which may be a dependency's.
import type { Span } from '../span';
import type { Tokens } from './tokens';

export interface Declaration {
  /** `self` has a written type that owns the value, as `self: Box<Self>` has. */
  takesPointer: boolean;
  /** The method, or its trait or impl, is marked `#[autobox]`. */
  isAnnotated: boolean;
  /** The name of the trait that declares it. */
  trait?: string;
}

/** An impl of a trait with `#[autobox]` on it or on one of its methods. rustc's errors never point at one. */
export interface AnnotatedImpl {
  trait: string;
  /** The last name in the type's path. Absent for a parameter, as in `impl<T> Seal for T`. */
  type?: string;
  /** Absent where the whole impl is marked. */
  method?: string;
}

const ANNOTATION = '# [ autobox ]';

/** The span is the method's name or its signature. Nothing where it holds no `fn`, as in a macro's call. */
export function declarationAt(tokens: Tokens, { start, end }: Span): Declaration | undefined {
  let keyword = tokens.indexAt(start) - 1;
  while (keyword < tokens.length && tokens.start(keyword) < end && tokens.at(keyword) !== 'fn') keyword++;
  if (tokens.at(keyword) !== 'fn') return undefined;
  const container = headerBefore(tokens, tokens.enclosing(keyword));
  return {
    takesPointer: takesPointer(tokens, keyword),
    isAnnotated: `${container} ${headerBefore(tokens, keyword)}`.includes(ANNOTATION),
    trait: /\btrait (\S+)/.exec(container)?.[1],
  };
}

export function annotatedImplsIn(tokens: Tokens): AnnotatedImpl[] {
  const impls: AnnotatedImpl[] = [];
  for (let first = 0; first < tokens.length; first++) {
    if (tokens.at(first) !== 'impl') continue;
    const path = tokens.afterGenerics(first + 1);
    const find = (from: number, pattern: RegExp): number =>
      tokens.findOutsideAngles({ first: from, end: tokens.length }, (index) =>
        pattern.test(tokens.at(index)),
      );
    const split = find(path, /^(?:for|[{;)])$/);
    if (tokens.at(split) !== 'for') continue;

    const head = lastNameIn(spaced(tokens, split + 1, find(split, /^(?:where|\{)$/)));
    const isParameter = head === '$' || spaced(tokens, first, path).split(' ').includes(head);
    const impl = { trait: lastNameIn(spaced(tokens, path, split)), type: isParameter ? undefined : head };
    if (headerBefore(tokens, first).includes(ANNOTATION)) impls.push(impl);
    const members = tokens.inside(find(split, /^\{$/));
    for (let index = members.first; index < members.end; index = tokens.after(index)) {
      if (tokens.at(index) === 'fn' && headerBefore(tokens, index).includes(ANNOTATION))
        impls.push({ ...impl, method: tokens.name(index + 1) });
    }
  }
  return impls;
}

/** `Vec` for `std::vec::Vec<u8>`, and `[` for an array. */
export function lastNameIn(type: string): string {
  return /^(?:[\s:]*(\p{XID_Continue}+))+|./u.exec(type)?.findLast(Boolean) ?? '';
}

function takesPointer(tokens: Tokens, keyword: number): boolean {
  const open = tokens.findOutsideAngles(
    { first: keyword, end: tokens.length },
    (index) => tokens.at(index) === '(',
  );
  const { first, end } = tokens.inside(open);
  const comma = tokens.findOutsideAngles({ first, end }, (index) => tokens.at(index) === ',');
  const type = /^(?:# \[.*?\] )*(?:mut )?(?:self|\$ \w+) : (.*)/.exec(spaced(tokens, first, comma))?.[1];
  return type !== undefined && type !== 'Self' && !type.includes('&');
}

/** From the end of the previous item. */
function headerBefore(tokens: Tokens, index: number): string {
  let first = index;
  while (first > 0 && !endsItem(tokens, first - 1) && !tokens.isOpener(first - 1))
    first = tokens.partner(first - 1);
  return spaced(tokens, first, index);
}

function endsItem(tokens: Tokens, index: number): boolean {
  return /^[;{}]$/.test(tokens.at(index));
}

function spaced(tokens: Tokens, first: number, end: number): string {
  return tokens.wordsOf({ first, end }).join(' ');
}
