import type { Patch } from '../rewrite/patch';
import type { Span } from '../span';
import type { WrittenAnnotation } from './annotations';

/** Plain Rust that looks as if the sugar could spell it. All offsets are the original's. */
export type SugarCandidate = ClosureCandidate | BoxCandidate;

interface Respelling {
  /** The closure, or the call from its constructor on. */
  span: Span;
  /** Where the site is to end, which tells it from every other. The text before it stays. */
  siteEnd: number;
  /** Where the call ends. */
  callEnd: number;
  patches: Patch[];
  /** Set when it is known without a trial that the sugar would not give this code back. */
  refusal?: Refusal;
}

/** `|a, b| recv.m(a, b)`, or a closure that placeholders could spell. */
export interface ClosureCandidate extends Respelling {
  kind: 'closure' | 'placeholder';
  callsMethod: boolean;
  isMove: boolean;
  isAsync: boolean;
  /** With `move`, its method would change a copy of the receiver. */
  mutatesCopy?: boolean;
  /** One for each parameter. */
  annotations: (WrittenAnnotation | undefined)[];
  /** The constructors around the receiver, which autobox has to give back. */
  constructors: string[];
  /** Takes those constructors away, if they are written out. */
  box?: BoxCandidate;
  /** For a method value: where its name starts, and whether its receiver is just a variable. */
  selector?: { start: number; followsVariable: boolean };
}

/** `Box::new(x).m()`, or the like with other pointers. */
export interface BoxCandidate extends Respelling {
  kind: 'box';
  /** As written, outermost first. */
  constructors: string[];
}

/** Why a candidate stays as it is. */
export type Refusal =
  /** A field has the method's name. */
  | 'field'
  /** The receiver is evaluated at each call, and the sugar would evaluate it once. */
  | 'receiver'
  | 'move'
  | 'annotation'
  /** A comment or an attribute stands in the text that would go. */
  | 'comment'
  /** The sugar means something else at this place, as in a cast or a direct call. */
  | 'context'
  /** The static resolver cannot tell what the sugar would mean. */
  | 'unresolved';

/** The candidates of one body. No body's meaning depends on what is inside another. */
export interface Group {
  path: string;
  /** The offset of the token before the body, which no respelling removes. */
  opener: number;
  /** In the order of their `siteEnd`. */
  candidates: SugarCandidate[];
}
