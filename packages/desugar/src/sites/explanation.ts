import type { Location, Span } from '../span';
import type { Doubt } from '../types/facts';

/** Why a dot means what it does. Plain data: the words are in `diagnostics/`. */
export interface Explanation {
  /** From the start of the receiver to the end of the name. */
  span: Span;
  name: string;
  meaning: 'field' | 'method-value' | 'method-call' | 'autobox' | 'unknown';
  /** The receiver's type, then each autoderef step up to the one that has `chosen`. `_` is an unknown type. */
  steps: string[];
  chosen?: Definition;
  /** The borrow that the call takes of the last step. */
  autoref?: '&' | '&mut';
  /** In a conflict, the definition that lost. */
  rival?: Definition;
  /** For a method value. `stays-local`, `reborrows` and `always-borrow` are the reasons against `move`. */
  capture?: CaptureReason;
  /** For `unknown`. */
  doubt?: Doubt;
}

export interface Definition {
  kind: 'field' | 'method';
  name: string;
  /** The type or trait that defines it. */
  owner: string;
  /** Such as `size: usize` or `fn zoo(&self, val: u8) -> u32`. */
  signature: string;
  /** Of the name. Absent for the standard library. */
  location?: Location;
}

export type CaptureReason =
  | 'stays-local'
  | 'returned'
  | 'static-bound'
  /** Kept in a variable, or as a block's value, that outlives the receiver. */
  | 'stored'
  /** The closure owns a receiver that was evaluated once. */
  | 'evaluated-once'
  /** It outlives a `&mut` variable that other code needs too, and borrows what that points to. */
  | 'reborrows'
  /** `--capture` has decided. */
  | 'always-borrow'
  | 'always-move';

export type { Doubt };
