import type { SpellingName } from '../options';
import type { Span } from '../span';

/** Something that is certainly wrong with a file's text. */
export type SyntaxFault = { code: 'syntax'; span: Span } &
  /** `closer` is the wrong one, or the end of the file. */
  (
    | { reason: 'unclosed-delimiter'; closer: Span }
    | { reason: 'unexpected-closer' }
    | { reason: 'unterminated'; what: 'string' | 'raw string' | 'character' | 'block comment' }
    | { reason: 'spelling-off'; spelling: SpellingName }
    /** `$0` is not at the root of a call's argument. */
    | { reason: 'stray-placeholder' }
    /** In `value.Trait::method`, no such trait is in scope. */
    | { reason: 'unknown-trait'; name: string }
    /** A spelling that always means a method names none. `owner` is the trait or the receiver's type. */
    | { reason: 'no-such-method'; name: string; owner: string }
  );

export interface LimitFault {
  code: 'limit';
  span: Span;
  reason: 'fileSize' | 'nesting';
}

export type Fault = SyntaxFault | LimitFault;
