// rustc takes a closure's signature from the expected type, but does not carry that type into every
// expression that the static resolver does. Where it stops short, the closure needs annotations.
import { pointerOf } from '../items/lang-items';
import type { Expr } from '../syntax/ast';
import type { Expectation } from '../types/expectation';
import type { Inference } from '../types/inference';

/** Whether rustc knows the signature of a closure in the site's place. Where nothing is known, it is taken to. */
export function signatureReaches(cx: Inference, site: Expr, expectation: Expectation | undefined): boolean {
  if (expectation?.kind !== 'function') return expectation?.kind !== 'none';
  const isBound = expectation.source === 'bound';
  let needsPointer = expectation.source === 'object';
  for (let inner = site, outer = site.parent; outer; inner = outer, outer = outer.parent) {
    if (cx.behindReference.has(inner)) return false;
    switch (outer.kind) {
      case 'path':
      case 'paren':
      case 'block':
      case 'tuple':
        break;
      case 'ref':
        needsPointer = false;
        break;
      case 'if':
      case 'match':
      case 'array':
      case 'repeat':
      case 'macro':
        if (isBound) return false;
        break;
      case 'call':
      case 'method-call':
        if (!cx.hinted.has(inner)) return true;
        if (isBound || (needsPointer && !pointerOf(cx.lang, cx.typeOf(outer)))) return false;
        needsPointer = false;
        break;
      case 'struct':
        return !isBound || hasOwnBounds(cx, outer);
      default:
        return outer.kind !== 'cast';
    }
  }
  return true;
}

function hasOwnBounds(cx: Inference, literal: Expr): boolean {
  const ty = cx.typeOf(literal);
  return ty.kind !== 'adt' || ty.def.generics.predicates.length > 0;
}
