import { boundBy, type Binding, type IndexedPart, type MethodValueSite } from '../sites/site';
import type { Span } from '../span';
import { callOf } from './call';
import { closureWrapper } from './closure';
import { close, open, replace, type Patch } from './patch';
import { tokenRuns } from './trivia';

/** Turns `bar.zoo` into a closure, after a binding where the receiver is evaluated once. */
export function methodValuePatches(text: string, site: MethodValueSite): Patch[] {
  const { span, receiver, closure, binding } = site;
  const passed = closure.hasArguments ? undefined : closure.parameters.map(({ name }) => name);
  const call = callOf(text, site, passed);
  const parts = binding?.ownsIndexed ? binding.parts : undefined;
  const bound = boundBy(site);
  const { before, after } = closureWrapper(text, site, bound.find(({ keepsWhole }) => keepsWhole)?.name);
  const start =
    !binding || bound.length === 0
      ? [open(span.start, before), open(receiver.start, call.opening)]
      : parts
        ? partsPatches(text, site, binding, parts, before + call.opening)
        : bindingPatches(text, site, binding, before + call.opening);
  const isBare = bound.length === 0 && !closure.signature;
  const parenthesized = closure.parenthesized || (isBare && closure.isBeforeOperator);

  return [
    open(span.start, parenthesized ? '(' : ''),
    ...start,
    ...call.patches,
    close(span.end, after + (bound.length > 0 ? ' }' : '') + (parenthesized ? ')' : '')),
  ];
}

/**
 * `rows()[next()].len` becomes `{ let recv = rows(); let index = next(); move || recv[index].len() }`.
 * Each part stays where it is written, and the names and brackets between them move into the closure.
 */
function partsPatches(
  text: string,
  { receiver }: MethodValueSite,
  { mode }: Binding,
  parts: readonly IndexedPart[],
  closureStart: string,
): Patch[] {
  const patches: Patch[] = [];
  const { end } = parts.at(-1)!.span;
  const place = [close(end, `; ${closureStart}`)];
  let from = receiver.start;
  for (const { span, name, role, passing } of parts) {
    const isMut = role === 'base' && (mode === 'mut' || mode === 'ref-mut');
    const declaration = `let ${isMut ? 'mut ' : ''}${name} = ${passing === 'borrow' ? '&' : ''}`;
    patches.push(from === receiver.start ? open(from, `{ ${declaration}`) : close(from, `; ${declaration}`));
    for (const run of tokenRuns(text, { start: from, end: span.start })) {
      const [removal, insert] = moved(text, run, end);
      patches.push(removal);
      place.push(insert);
    }
    place.push(
      close(end, passing === 'borrow' ? `*${name}` : passing === 'clone' ? `${name}.clone()` : name),
    );
    from = span.end;
  }
  return [...patches, ...place];
}

function moved(text: string, span: Span, to: number): [removal: Patch, insert: Patch] {
  return [
    { ...replace(span, ''), movedFrom: span },
    { ...close(to, text.slice(span.start, span.end)), movedFrom: span },
  ];
}

/**
 * The bound expression stays where it is written. What stands before it in the receiver, such as the `(*` of
 * `(*make()).zoo`, moves into the closure.
 */
function bindingPatches(
  text: string,
  site: MethodValueSite,
  binding: Binding,
  closureStart: string,
): Patch[] {
  const { start, end } = binding.span;
  const { before, after } = bindingText(binding);
  const prefix = { start: site.receiver.start, end: start };
  const patches = [open(site.span.start, before), close(end, after + closureStart)];

  // Parentheses that hold only the bound expression have no use around its name.
  const isReused = site.boxing?.reusesParentheses && prefix.start === start - 1;
  if (prefix.start < start && text[start - 1] === '(' && text[end] === ')' && !isReused) {
    prefix.end--;
    patches.push(replace({ start: start - 1, end: start }, ''), replace({ start: end, end: end + 1 }, ''));
  }
  if (prefix.start < prefix.end) patches.push(...moved(text, prefix, end));
  return [...patches, close(end, useOf(text, site, binding))];
}

/** A borrowed place is `*recv`. The `*` is left out only where autoderef is sure to come to the same thing. */
function useOf(text: string, site: MethodValueSite, { name, mode, span, isAutoref }: Binding): string {
  if (mode === 'value' || mode === 'mut') return name;
  const { receiver, boxing, qualified } = site;
  const isDereferenced = text.slice(receiver.start, span.start).includes('*');
  const hasField = /[^\s)]/.test(text.slice(span.end, receiver.end));
  if (hasField) return isDereferenced && text[span.end] !== '.' ? `(*${name})` : name;
  if (isDereferenced || boxing || qualified) return `*${name}`;
  // On a reference, `recv.clone()` could find the method of references.
  return isAutoref ? name : `(*${name})`;
}

const BORROWS = { value: '', mut: '', ref: '&', 'ref-mut': '&mut ' } as const;

function bindingText(binding: Binding): { before: string; after: string } {
  const { name, mode, form, type, hasStructLiteral, isOperation } = binding;
  const pattern = mode === 'mut' ? `mut ${name}` : name;
  const [borrow, end] = isOperation && BORROWS[mode] ? [`${BORROWS[mode]}(`, ')'] : [BORROWS[mode], ''];
  switch (form) {
    case 'block':
      return { before: `{ let ${pattern}${type ? `: ${type}` : ''} = ${borrow}`, after: `${end}; ` };
    case 'match':
      return {
        before: `match ${hasStructLiteral ? '(' : ''}${borrow}`,
        after: `${end}${hasStructLiteral ? ')' : ''} { ${pattern} => `,
      };
  }
}
