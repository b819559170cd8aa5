import type { Binding, Closure, MethodValueSite } from '../sites/site';
import { callOf } from './call';
import { close, open, replace, type Patch } from './patch';

/** Turns `bar.zoo` into a closure, after a binding where the receiver is evaluated once. */
export function methodValuePatches(text: string, site: MethodValueSite): Patch[] {
  const { span, receiver, closure, binding } = site;
  const passed = closure.hasArguments ? undefined : closure.parameters.map(({ name }) => name);
  const call = callOf(text, site, passed);
  const head = closureHead(closure);
  const start = binding
    ? bindingPatches(text, site, binding, head + call.opening)
    : [open(span.start, head), open(receiver.start, call.opening)];

  return [
    open(span.start, closure.parenthesized ? '(' : ''),
    ...start,
    ...call.patches,
    close(
      span.end,
      (closure.isAsync ? '.await' : '') + (binding ? ' }' : '') + (closure.parenthesized ? ')' : ''),
    ),
  ];
}

function closureHead({ parameters, isAsync, isMove }: Closure): string {
  const list = parameters.map(({ name, annotation }) => (annotation ? `${name}: ${annotation}` : name));
  return `${isAsync ? 'async ' : ''}${isMove ? 'move ' : ''}|${list.join(', ')}| `;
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
  if (prefix.start < prefix.end) {
    const moved = text.slice(prefix.start, prefix.end);
    patches.push({ ...replace(prefix, ''), movedFrom: prefix }, { ...close(end, moved), movedFrom: prefix });
  }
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

function bindingText({ name, mode, form, hasStructLiteral }: Binding): { before: string; after: string } {
  const pattern = mode === 'mut' ? `mut ${name}` : name;
  switch (form) {
    case 'block':
      return { before: `{ let ${pattern} = ${BORROWS[mode]}`, after: '; ' };
    case 'match':
      return {
        before: `match ${hasStructLiteral ? '(' : ''}${BORROWS[mode]}`,
        after: `${hasStructLiteral ? ')' : ''} { ${pattern} => `,
      };
  }
}
