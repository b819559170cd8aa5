// Annotations and bounds from types as rustc prints them. A name that it prints may not be in scope at the site,
// so every part that holds no borrow is left to inference.
import type { ClosureSignature } from './site';

/** Splits `A, B<C, D>` at its own commas. */
export function splitTypes(list: string): string[] {
  const types: string[] = [];
  let depth = 0;
  for (const piece of list.replace(/,$/, '').split(', ').filter(Boolean)) {
    types.push(depth > 0 ? `${types.pop()}, ${piece}` : piece);
    depth += piece.split(/[<([]/).length - piece.split(/(?<!-)>|[)\]]/).length;
  }
  return types;
}

/** `Option<&_>` for `Option<&str>`, which then takes any lifetime. `_` for a type that shows no borrow. */
export function borrowsOf(type: string): string {
  const [reference, mutable = ''] = /^&(?:'\w+ )?(mut )?/.exec(type) ?? [];
  const target = type.slice(reference?.length);
  // A trait object has the lifetime of its reference only where both are written.
  if (reference && /^\(?dyn /.test(target)) return `&${mutable}${target.replace(/'\d+/g, "'_")}`;
  if (reference) return `&${mutable}${borrowsOf(target)}`;
  if (type.startsWith("'")) return "'_";
  const [, open, list = '', close] = /^([\w:]+<|\((?!dyn )|\[)(.*?)(,?\)|(?:; \w+)?\]|>)$/.exec(type) ?? [];
  const parts = splitTypes(list).map(borrowsOf);
  return parts.some((part) => part !== '_') ? `${open}${parts.join(', ')}${close}` : '_';
}

/** The bound of a closure whose result borrows from the parameters that are `lent`. The types may hold `_`. */
export function lendingBound(
  trait: string,
  parameters: readonly { type: string; isLent: boolean }[],
  result: string,
): ClosureSignature {
  const generics: string[] = [];
  const write = (type: string, isLent: boolean): string =>
    (isLent ? type.replace(/&(?!')/g, "&'a ").replaceAll("'_", "'a") : type).replace(
      /(&(?:'\w+ )?(?:mut )?)?(?<![\w'])_\b/g,
      (_, reference: string = '') =>
        `${reference}T${generics.push(`T${generics.length + 1}${reference && ': ?Sized'}`)}`,
    );
  const inputs = parameters.map(({ type, isLent }) => write(type, isLent));
  return { bound: `for<'a> ${trait}(${inputs.join(', ')}) -> ${write(result, true)}`, generics };
}
