import type { Span } from '@dotsugar/desugar';
import { parseRust, withoutComments, type SyntaxNode } from './grammar';

/** A method call of the original source, which can be respelled as `(x.m)(a)`. */
export interface RespellableCall {
  method: string;
  /** The offset of the method's name. */
  name: number;
  receiver: Span;
  /** The grammar's name for the receiver's form. */
  receiverKind: string;
  /** The receiver, the name and any turbofish. */
  callee: Span;
  /** The receiver is `self`, and its struct, in this file, has a field of this name. */
  isSurelyField: boolean;
}

/** A closure of the simple shape, `|a, b| recv.m(a, b)`, which can be respelled as `recv.m`. */
export interface RespellableClosure extends RespellableCall {
  closure: Span;
  arity: number;
  isMove: boolean;
  hasAnnotations: boolean;
  /** The receiver is made of names, fields and `*`, or is a literal, so it stays inside the closure. */
  staysInside: boolean;
}

export interface Respellables {
  /** Both are in the order of their names. */
  calls: RespellableCall[];
  closures: RespellableClosure[];
  fieldNames: string[];
}

const STANDARD_MACRO =
  /^(?:(?:::)?(?:std|core|alloc)::)?(e?print(?:ln)?|write(?:ln)?|format(?:_args)?|(?:debug_)?assert(?:_eq|_ne)?|panic|unreachable|unimplemented|todo|dbg|vec|matches)$/;
const WRAPPER = 'fn f(){[';

/** Looks in code and in the arguments of the standard macros, and not in other macros or in comments. */
export function findRespellables(text: string): Respellables {
  const root = parseRust(text);
  const fields = root.descendantsOfType('field_declaration');
  const fieldNames = new Set(fields.map((field) => field.childForFieldName('name')?.text ?? ''));
  const found: Respellables = { calls: [], closures: [], fieldNames: [...fieldNames] };

  const search = (tree: SyntaxNode, shift: number, outer: SyntaxNode | undefined): void => {
    const hasErrors = tree.hasError;
    const isOwnField = (node: SyntaxNode, name: string): boolean =>
      fieldNames.has(name) && selfHasField(root, outer ?? node, name);
    for (const node of tree.descendantsOfType([
      'call_expression',
      'closure_expression',
      'macro_invocation',
    ])) {
      const { type } = node;
      if (type === 'macro_invocation') {
        const span = macroArguments(node);
        const source = span && text.slice(span.start + shift, span.end + shift);
        const inner = source && /\.\s*[\w#]+\s*[(:]/.test(source) && parseRust(`${WRAPPER}${source}\n]}`);
        if (span && inner && !inner.hasError)
          search(inner, shift + span.start - WRAPPER.length, outer ?? node);
      } else if (hasErrors && isNearError(node)) {
        continue;
      } else if (type === 'call_expression') {
        const call = readCall(node, shift, isOwnField);
        if (call) found.calls.push(call);
      } else {
        const closure = readClosure(node, shift, isOwnField);
        if (closure) found.closures.push(closure);
      }
    }
  };
  search(root, 0, undefined);
  found.calls.sort((left, right) => left.name - right.name);
  found.closures.sort((left, right) => left.name - right.name);
  return found;
}

/** The closures of the simple shape in one expression. */
export function closuresInExpression(expression: string): (RespellableClosure & { receiverText: string })[] {
  const text = `${WRAPPER}${expression}\n]}`;
  return findRespellables(text).closures.map((closure) => ({
    ...closure,
    receiverText: text.slice(closure.receiver.start, closure.receiver.end),
  }));
}

type FieldTest = (node: SyntaxNode, name: string) => boolean;

function readCall(call: SyntaxNode, shift: number, isOwnField: FieldTest): RespellableCall | undefined {
  const callee = call.childForFieldName('function');
  const access = accessOf(callee);
  const [receiver, name] = [access?.childForFieldName('value'), access?.childForFieldName('field')];
  if (!callee || !receiver || name?.type !== 'field_identifier') return undefined;
  const [method, receiverKind] = [name.text, receiver.type];
  return {
    method: method.replace(/^r#/, ''),
    name: name.startIndex + shift,
    receiver: spanOf(receiver, shift),
    receiverKind,
    callee: spanOf(callee, shift),
    isSurelyField: receiverKind === 'self' && isOwnField(call, method),
  };
}

function accessOf(callee: SyntaxNode | null): SyntaxNode | undefined {
  const inner = callee?.type === 'generic_function' ? callee.childForFieldName('function') : callee;
  return inner?.type === 'field_expression' ? inner : undefined;
}

function readClosure(
  closure: SyntaxNode,
  shift: number,
  isOwnField: FieldTest,
): RespellableClosure | undefined {
  const body = soleExpression(closure.childForFieldName('body'));
  const call = body?.type === 'call_expression' ? readCall(body, shift, isOwnField) : undefined;
  if (!body || !call || closure.childForFieldName('return_type')) return undefined;

  const parameters = withoutComments(closure.childForFieldName('parameters')?.children ?? []).filter(
    ({ type }) => type !== '|' && type !== ',',
  );
  const patterns = parameters.map((node) =>
    node.type === 'parameter' ? node.childForFieldName('pattern') : node,
  );
  const names = patterns.map((pattern) => (pattern?.type === 'identifier' ? pattern.text : undefined));
  const passed = withoutComments(body.childForFieldName('arguments')?.namedChildren ?? []);
  if (passed.length !== names.length || passed.some(({ text }, index) => text !== names[index]))
    return undefined;

  const receiver = accessOf(body.childForFieldName('function'))?.childForFieldName('value');
  const keywords = closure.children.map(({ type }) => type);
  if (!receiver || mentions(receiver, names) || keywords.includes('async') || isCalledAtOnce(closure))
    return undefined;
  return {
    ...call,
    closure: spanOf(closure, shift),
    arity: names.length,
    isMove: keywords.includes('move'),
    hasAnnotations: parameters.some(({ type }) => type === 'parameter'),
    staysInside: isPlace(receiver) || receiver.type.endsWith('_literal'),
  };
}

function soleExpression(body: SyntaxNode | null): SyntaxNode | undefined {
  if (body?.type !== 'block') return body ?? undefined;
  const [only, ...others] = body.namedChildren;
  return others.length === 0 ? only : undefined;
}

/** A name in a format string counts too. */
function mentions(receiver: SyntaxNode, names: readonly (string | undefined)[]): boolean {
  const used = [receiver, ...receiver.descendantsOfType('identifier')].map(({ text }) => text);
  return names.some((name) => used.includes(name ?? '') || receiver.text.includes(`{${name}`));
}

/** `(|| x.m())()` would become a call, and no closure. */
function isCalledAtOnce({ parent }: SyntaxNode): boolean {
  return parent?.type === 'parenthesized_expression' && parent.parent?.type === 'call_expression';
}

function isPlace(node: SyntaxNode | null | undefined): boolean {
  switch (node?.type) {
    case 'identifier':
    case 'scoped_identifier':
    case 'self':
      return true;
    case 'field_expression':
      return isPlace(node.childForFieldName('value'));
    case 'parenthesized_expression':
      return isPlace(withoutComments(node.namedChildren)[0]);
    case 'unary_expression':
      return node.firstChild?.type === '*' && isPlace(node.lastChild);
    default:
      return false;
  }
}

function selfHasField(root: SyntaxNode, inside: SyntaxNode, name: string): boolean {
  const impl = inside.closest(['impl_item', 'trait_item']);
  const type = impl?.childForFieldName('type');
  const typeName = (type?.type === 'generic_type' ? type.childForFieldName('type') : type)?.text;
  // The struct must stand beside the impl, or the name could mean another type.
  const structs = (impl?.parent ?? root).namedChildren.filter(
    (item) => item.type === 'struct_item' && item.childForFieldName('name')?.text === typeName,
  );
  const hasField = (struct: SyntaxNode): boolean =>
    struct
      .descendantsOfType('field_declaration')
      .some((field) => field.childForFieldName('name')?.text === name);
  return structs.length > 0 && structs.every(hasField);
}

/** The part of a standard macro's arguments that is expressions. Of `matches!`, that is the first. */
function macroArguments(invocation: SyntaxNode): Span | undefined {
  const name = STANDARD_MACRO.exec(invocation.childForFieldName('macro')?.text ?? '')?.[1];
  const tokens = invocation.lastChild;
  if (!name || tokens?.type !== 'token_tree') return undefined;
  const comma = name === 'matches' ? tokens.children.find(({ type }) => type === ',') : undefined;
  return { start: tokens.startIndex + 1, end: comma?.startIndex ?? tokens.endIndex - 1 };
}

/** Where the grammar fails, its tree is no ground truth. */
function isNearError(node: SyntaxNode): boolean {
  const statement = node.closest(['expression_statement', 'let_declaration', 'block']) ?? node;
  return statement.hasError || node.closest(['ERROR']) !== null;
}

function spanOf(node: SyntaxNode, shift: number): Span {
  return { start: node.startIndex + shift, end: node.endIndex + shift };
}
