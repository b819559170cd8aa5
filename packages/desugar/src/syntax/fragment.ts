import { LIMITS } from '../limits';
import { cached } from '../memo';
import type { Span } from '../span';
import { gapAt, nestedItemAt, standIn, type Mask } from './gaps';
import type { Cursor, Parser } from './parser';
import { blockStatementEnd } from './statements';
import { Kind, type Range, type Tokens } from './tokens';

/** A node of tree-sitter's tree, copied out. `first` and `last` are its tokens. */
export interface Syntax {
  type: string;
  first: number;
  last: number;
  children: Syntax[];
}

/** Tokens with the means to parse them. */
export interface Source {
  parser: Parser;
  tokens: Tokens;
  /** Masks besides those for the grammar's gaps, by their first token. */
  masks?: ReadonlyMap<number, Mask>;
}

/** A range of tokens, or fixed text that puts it in a context that the grammar accepts. */
export type Piece = Range | string;

/** Syntax is nested past `LIMITS.nesting`. */
export class NestingError extends Error {
  constructor(readonly span: Span) {
    super(`syntax is nested more than ${LIMITS.nesting} deep`);
  }
}

/** What is nested too deeply is then as unknown as what the grammar rejects. */
export function unlessTooDeep<Result>(parse: () => Result): Result | undefined {
  try {
    return parse();
  } catch (error) {
    if (error instanceof NestingError) return undefined;
    throw error;
  }
}

/** Parses the pieces as one item or statement. Returns nothing when the grammar rejects them. */
export function parseFragment(source: Source, pieces: readonly Piece[]): Syntax | undefined {
  const fragment = new Fragment(source);
  for (const piece of pieces) {
    if (typeof piece === 'string') fragment.addWord(piece, -1, -1);
    else fragment.addRange(piece);
  }
  const { parser } = source;
  const { text } = fragment;
  const shapes = cachedFor(parser).shapes;
  let shape = shapes.get(text);
  if (shape === undefined) {
    shape = fragment.parse();
    if (shapes.size === MAX_SHAPES) shapes.clear();
    if (text.length <= MAX_SHAPE_LENGTH) shapes.set(text, shape);
  }
  const root = shape ? fragment.place(shape) : undefined;
  return root?.children.length === 1 ? root.children[0] : undefined;
}

export function childOfType(node: Syntax, type: string): Syntax | undefined {
  return node.children.find((child) => child.type === type);
}

/** The node that follows the first child of the type. */
export function childAfter(node: Syntax, type: string): Syntax | undefined {
  const index = node.children.findIndex((child) => child.type === type);
  return index < 0 ? undefined : node.children[index + 1];
}

/** The items of a delimited, comma-separated list. */
export function listItems(list: Syntax | undefined): Syntax[] {
  return list?.children.slice(1, -1).filter((child) => child.type !== ',') ?? [];
}

interface NodeType {
  name: string;
  isLeaf: boolean;
}

const STARTS_OPERATION = /^[([*&|<.-]$/;
const NO_CHILDREN: Syntax[] = [];
const LEAF = /^(?:\W+|\w*identifier|\w+_literal|lifetime|label|token_tree|self|let)$/;

/** A tree in preorder. A node is its type, its number of children, and for a leaf the offset at which it ends. */
type Shape = readonly number[];

/** Without their names, most headers are like some other, as `fn x(&self) -> x;` is. So short ones are parsed once. */
const MAX_SHAPE_LENGTH = 400;
const MAX_SHAPES = 10_000;
const CACHES = new WeakMap<Parser, { types: NodeType[]; shapes: Map<string, Shape | null> }>();

function cachedFor(parser: Parser): NonNullable<ReturnType<typeof CACHES.get>> {
  return cached(CACHES, parser, () => ({ types: [], shapes: new Map() }));
}

/** The text that the parser sees, with the tokens that each of its words stands for. */
class Fragment {
  text = '';
  private readonly wordEnds: number[] = [];
  private readonly firstTokens: number[] = [];
  private readonly lastTokens: number[] = [];

  constructor(private readonly source: Source) {}

  addWord(word: string, first: number, last: number, touchesPrevious = false): void {
    this.text += touchesPrevious ? word : ` ${word}`;
    this.wordEnds.push(this.text.length);
    this.firstTokens.push(first);
    this.lastTokens.push(last);
  }

  addRange({ first, end }: Range): void {
    const { tokens, masks } = this.source;
    const tooDeep = tokens.emptied.find((opener) => first <= opener && opener < end);
    if (tooDeep !== undefined) throw new NestingError(tokens.span(tooDeep));
    let atStatement = this.text.endsWith('{');
    // The grammar may take `if a {} (b)` for a call, so such statements get a `;`.
    const boundaries = new Set<number>();
    for (let index = first; index < end;) {
      if (atStatement && boundaries.has(index) && STARTS_OPERATION.test(tokens.at(index)))
        this.addWord(';', index - 1, index - 1);
      const statementEnd =
        atStatement && (boundaries.has(index) || this.startsStatement(index))
          ? blockStatementEnd(tokens, { first: index, end })
          : undefined;
      if (statementEnd !== undefined) boundaries.add(statementEnd);
      const mask: Mask | undefined =
        masks?.get(index) ??
        (atStatement ? nestedItemAt(tokens, index, end) : undefined) ??
        gapAt(tokens, index, end);
      const word: string = mask ? mask.text : standIn(tokens, index);
      const next = mask ? mask.end : index + 1;
      if (word) {
        this.addWord(word, index, next - 1, !mask && this.continuesOperator(index));
        atStatement = word === ';' || word === '{' || word === '}' || word === '{}';
      }
      index = next;
    }
  }

  /** It makes few calls into the binding, since those cost more than parsing does. Null when the grammar rejects the text. */
  parse(): Shape | null {
    const { parser } = this.source;
    const tree = parser.parse(this.text);
    const root = tree?.rootNode;
    const cursor = root && !root.hasError ? root.walk() : undefined;
    const shape = cursor ? copyTree(cursor, cachedFor(parser).types) : null;
    cursor?.delete?.();
    tree?.delete?.();
    return shape;
  }

  /** The tree, with the tokens that its nodes stand for. */
  place(shape: Shape): Syntax {
    const { types } = cachedFor(this.source.parser);
    const ancestors: Syntax[] = [];
    const counts: number[] = [];
    for (let index = 0, word = 0; ;) {
      const type = types[shape[index++]!]!.name;
      const count = shape[index++]!;
      const first = this.firstTokens[word] ?? -1;
      if (count > 0) {
        ancestors.push({ type, first, last: first, children: [] });
        counts.push(count);
        continue;
      }
      const end = shape[index++]!;
      while (this.wordEnds[word]! < end) word++;
      let node: Syntax = { type, first, last: this.lastTokens[word] ?? -1, children: NO_CHILDREN };
      if (this.wordEnds[word] === end) word++;

      for (;;) {
        const parent = ancestors[ancestors.length - 1];
        if (!parent) return node;
        if (parent.children.push(node) < counts[counts.length - 1]!) break;
        parent.last = node.last;
        node = ancestors.pop()!;
        counts.pop();
      }
    }
  }

  /** After a `}`, more braces may still belong to the same statement, as in `match unsafe { a } { … }`. */
  private startsStatement(index: number): boolean {
    const { tokens } = this.source;
    return tokens.at(index) !== '{' || tokens.at(index - 1) !== '}';
  }

  private continuesOperator(index: number): boolean {
    const { tokens } = this.source;
    return (
      tokens.kind(index) === Kind.Punctuation &&
      tokens.kind(index - 1) === Kind.Punctuation &&
      tokens.touchesNext(index - 1) &&
      this.firstTokens[this.firstTokens.length - 1] === index - 1
    );
  }
}

function copyTree(cursor: Cursor, types: NodeType[]): Shape {
  const shape: number[] = [];
  /** Where each ancestor's number of children stands. */
  const ancestors: number[] = [];
  for (;;) {
    const id = cursor.nodeTypeId;
    if (ancestors.length > 0) shape[ancestors[ancestors.length - 1]!]!++;
    shape.push(id, 0);
    if (!(types[id] ??= nodeTypeAt(cursor)).isLeaf && cursor.gotoFirstChild()) {
      ancestors.push(shape.length - 1);
      continue;
    }
    shape.push(cursor.endIndex);
    while (ancestors.length > 0 && !cursor.gotoNextSibling()) {
      cursor.gotoParent();
      ancestors.pop();
    }
    if (ancestors.length === 0) return shape;
  }
}

function nodeTypeAt(cursor: Cursor): NodeType {
  const name = cursor.nodeType;
  return { name, isLeaf: LEAF.test(name) && !name.startsWith('scoped') };
}
