import type { SpellingName } from '../../options';
import type { Span } from '../../span';
import type { Expr, Spelled } from '../../syntax/ast';
import type { Mask } from '../../syntax/gaps';
import type { Tokens } from '../../syntax/tokens';

/** A further way to write a method value. It ends as ordinary syntax that inference and the sites already know. */
export interface Spelling {
  name: SpellingName;
  /** The punctuation at which it starts. */
  trigger: string;
  /** Whether it starts at the token, which is outside strings, comments and the input of other macros. */
  match(tokens: Tokens, index: number): Mark | undefined;
  /** Gives its meaning to the parsed, masked text, where `Mark.spelled` cannot. It sees each expression, inner ones first. */
  adapt?(expr: Expr, tokens: Tokens): Expr | undefined;
}

/** One use of a spelling. */
export interface Mark {
  /** Its own text, for messages. */
  span: Span;
  /** What the parser sees instead, from the token `first` on. */
  mask?: Mask & { first: number };
  /** The token that it applies to: the method's name, where it has one. */
  at: number;
  /** Makes the dot before that name always mean the method. */
  spelled?: Spelled;
  /** The text is a plain path too. That reading comes first, so this is a spelling only where the path names nothing. */
  yieldsTo?: string[];
}
