// The language's rules for a method value: what its closure holds, whether one can exist, and what a run logs.
// Nothing here asks rustc or a resolver. The twin, which rustc runs, is the check on it.
import type { Edition } from '@dotsugar/desugar';
import type { Fate } from './fates';
import { parameterKind, resultKind, type MethodKind, type Signature } from './methods';
import { hasSibling, type Receiver } from './receivers';

export interface Choice {
  edition: Edition;
  receiver: Receiver;
  kind: MethodKind;
  signature: Signature;
  fate: Fate;
  /** The item is `Copy`, and so logs no drop. */
  isCopy: boolean;
  calls: number;
}

export interface ClosureModel {
  /** What the closure holds: a borrow of the item, the item alone, or the receiver's root with the indexes. */
  holds: 'borrow' | 'item' | 'root';
  trait: 'Fn' | 'FnMut' | 'FnOnce';
  /** The result or the future borrows the item, so the closure cannot own it. */
  lends: boolean;
  /** The item is read when the closure is gone, which shows a closure that took it or changed a copy. */
  isReadAfter: boolean;
}

export function modelOf({ edition, receiver, kind, signature, fate, isCopy }: Choice): ClosureModel {
  const consumes = kind.self.startsWith('self') && !isCopy;
  const trait = consumes ? 'FnOnce' : kind.self === '&mut self' ? 'FnMut' : 'Fn';
  const lends = lendsResult(signature) || (kind.async === 'future' && kind.self === '&self');
  let holds: ClosureModel['holds'] = 'borrow';
  if (receiver.isPacked) holds = 'item';
  else if (receiver.root && !lends) holds = 'root';
  else if (!receiver.root && !receiver.base && (consumes || escapes(fate)))
    holds = receiver.isSeparable && edition >= '2021' ? 'item' : 'root';
  const isInScope = !!receiver.base || fate.reach !== 'outside';
  return {
    holds,
    trait,
    lends,
    isReadAfter: isInScope && (receiver.root ? !!receiver.again : holds === 'borrow'),
  };
}

/** Whether some closure builds there, and the language says what it does. */
export function isPossible(choice: Choice): boolean {
  const { holds, trait, lends } = modelOf(choice);
  const { edition, receiver, kind, signature, fate, isCopy, calls } = choice;
  const { root, bar, base, access, pointsTo } = receiver;
  const place = [fate.body, fate.items, fate.make].join();
  const isOnce = trait === 'FnOnce' || !!fate.std?.isOnce;
  const isGeneric = signature.parameters.some(({ declared }) => /^(T|impl .*)$/.test(declared));
  const obstacles = [
    edition === '2015' && (kind.async || receiver.needs === 'await'),
    trait === 'FnOnce' && access !== 'move',
    trait === 'FnMut' && access === 'read',
    receiver.isPacked && (!isCopy || lends),
    lendsResult(signature) && (kind.self !== '&self' || kind.async),

    // What the closure borrows must outlive it.
    (pointsTo === 'temporary' || (lends && root && !pointsTo)) && fate.reach !== 'statement',
    bar && !base && (root || lends) && escapes(fate),
    base && fate.reach === 'static',

    // The place must be able to take the closure, and call it that often.
    isOnce && calls > 1,
    trait === 'FnOnce' && (place.includes('REF ') || fate.std?.isOnce === false),
    trait !== 'Fn' && place.includes('Arc<dyn'),
    fate.std && (kind.async || calls === 0 || fate.std.arity !== signature.parameters.length),
    kind.async && place.includes('dyn BOUND'),
    kind.async === 'future' &&
      (fate.make || parameterKind(signature) !== 'values' || signature.result.expected),
    isGeneric && calls === 0,
    place.includes('REFERENTS') && !/^&+text/.test(signature.parameters[0]?.argument ?? ''),

    // The language leaves these open. The sibling may go with the closure or with its future.
    kind.async && kind.self === 'self' && holds === 'root' && hasSibling(receiver),
    // In `Some(3).map(rows()[0].zoo)`, the rows may go with the call or with the statement.
    root && receiver.family === 'element' && isOnce && fate.reach === 'statement',
  ];
  return !obstacles.some(Boolean);
}

export function expectedLog(choice: Choice, { holds, trait, isReadAfter }: ClosureModel): string[] {
  const { receiver, signature, fate, isCopy, calls } = choice;
  const log: string[] = [];
  let changes = 0;

  // Each value that logs its drop has one owner at a time, and goes when that does.
  type Owner = 'caller' | 'scope' | 'statement' | 'closure' | 'method';
  const { root, bar, base, pointsTo } = receiver;
  let owner: Owner = base ? 'caller' : bar ? 'scope' : 'statement';
  if (holds === 'root' && !pointsTo && !(root && owner !== 'statement')) owner = 'closure';
  const owners = new Map<'item' | 'sibling', Owner>();
  if (!isCopy) owners.set('item', holds === 'item' ? 'closure' : owner);
  if (hasSibling(receiver)) owners.set('sibling', owner);
  const end = (ending: Owner): void => {
    for (const [value, current] of owners) {
      if (current !== ending) continue;
      log.push(value === 'item' ? `drop item ${changes}` : 'drop sibling');
      owners.delete(value);
    }
  };

  if (/evaluate|later|\.get/.test(root ?? '')) log.push('evaluate');
  log.push(...(receiver.text.match(/#/g) ?? []).map(() => 'index'));
  if (fate.reach === 'outside') end('scope');
  if (!fate.std) log.push('made');
  for (let call = 0; call < calls; call++) {
    if (trait === 'FnMut') changes++;
    log.push(`call ${changes} [${signature.parameters.map(({ shown }) => shown).join(', ')}]`);
    if (trait === 'FnOnce') owners.set('item', 'method');
    end('method');
    if (trait === 'FnOnce' || fate.std?.isOnce) end('closure');
    log.push(signature.result.shown);
  }
  end('closure');
  end('statement');
  log.push('gone');
  if (isReadAfter) log.push(`${changes}`);
  end('scope');
  end('caller');
  return log;
}

const escapes = ({ reach }: Fate): boolean => reach === 'outside' || reach === 'static';
const lendsResult = (signature: Signature): boolean => resultKind(signature) === 'borrows the receiver';
