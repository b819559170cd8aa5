// The words for what a method value does that its text does not show.
import type { CopiedReceiver, HeldGuard, NeverCalled } from '../sites/finding';
import type { MethodValueSite } from '../sites/site';
import { help, note, type Draft } from './draft';
import { callFixes } from './site-messages';
import { writtenOut } from './written-out';

type Fix = NonNullable<Draft['fixes']>[number];

export function neverCalledDraft(finding: NeverCalled): Draft {
  const { span, name, variable, hasType } = finding;
  const fate = variable ? `\`${variable}\` is never used` : '`_` throws it away';
  return {
    level: 'warning',
    message: `method \`${name}\` is never called`,
    span,
    label: 'makes a closure, and does not run the method',
    notes: [note(`a method value is a closure, and ${fate}`)],
    fixes: hasType ? [] : callFixes(finding),
  };
}

export function copiedReceiverDraft(
  { span, name, site, laterUse, isByOption }: CopiedReceiver,
  text: string,
): Draft {
  const cause = isByOption ? '`--capture move` is set' : "it outlives the receiver's scope";
  // rustc does not say whether the `move` is needed as well, as it is in `thread::spawn(clicks.bump)`.
  const canBorrow = isByOption && site.resolver === 'static';
  const borrowing = { ...site, closure: { ...site.closure, isMove: false } };
  return {
    level: 'warning',
    message: `\`${name}\` changes a copy of its receiver`,
    span,
    label: 'takes `&mut self`',
    related: [
      { at: site.receiver, message: 'this is `Copy`, so the closure gets a copy' },
      ...(laterUse.start === site.receiver.start
        ? []
        : [{ at: laterUse, message: 'the original is used here, unchanged' }]),
    ],
    notes: [
      note(`the closure is \`move\`, because ${cause}`),
      ...(isByOption && !canBorrow
        ? [help('if the closure does not outlive the receiver, write it out without `move`')]
        : []),
      ...(canBorrow
        ? []
        : [help('to share the value, keep it in an `Rc<RefCell<_>>` or an `Arc<Mutex<_>>`')]),
    ],
    fixes: [
      ...(canBorrow
        ? [closureFix('to change the original, write the closure without `move`', borrowing, text)]
        : []),
      closureFix('if the copy is meant, write the closure out', site, text),
    ],
  };
}

export function heldGuardDraft(
  { span, name, site, guard, guardType, perCall }: HeldGuard,
  text: string,
): Draft {
  const repeating = perCall && { ...site, binding: undefined, closure: { ...site.closure, ...perCall } };
  return {
    level: 'warning',
    message: `this method value holds a \`${guardType}\` for as long as it lives`,
    span,
    label: `the closure for \`${name}\` is kept past its statement`,
    related: [{ at: guard, message: 'evaluated once, here, and not at each call' }],
    notes: [note('until the closure is dropped, other code that wants the value waits or panics')],
    fixes: [
      ...(repeating
        ? [closureFix('to take the guard at each call, write the closure out', repeating, text)]
        : []),
      closureFix('if it is meant to be held, say so', site, text),
    ],
  };
}

function closureFix(message: string, site: MethodValueSite, text: string): Fix {
  return { message, span: site.span, text: writtenOut(site, text) };
}
