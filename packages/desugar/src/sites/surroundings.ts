// What the code around a dot shows without types. Each answer errs towards no warning.
import type { Span } from '../span';
import { bindingsIn, type DotExpr, type Expr } from '../syntax/ast';
import type { Tokens } from '../syntax/tokens';
import { indexedRoot } from './receiver';
import { firstMention } from './unused';

/** Whether the dot is `self.size` inside a `fn size`. */
export function isInsideNamesake(tokens: Tokens, dot: DotExpr): boolean {
  if (tokens.slice(dot.receiver) !== 'self') return false;
  for (let open = tokens.enclosing(tokens.indexAt(dot.start)); open >= 0; open = tokens.enclosing(open)) {
    const name = functionOf(tokens, open);
    if (name) return name === dot.name;
  }
  return false;
}

/** Whether the value is stored or returned, as it is or inside something like `Some(Box::new(…))`. */
export function isKept(tokens: Tokens, value: Expr): boolean {
  const { parent } = value;
  switch (parent?.kind) {
    case 'let':
      return bindingsIn(parent.pattern).length > 0;
    case 'assign':
    case 'return':
      return true;
    case 'block':
      return parent.tail === value && !!functionOf(tokens, tokens.enclosing(tokens.indexAt(value.start)));
    case 'call':
      return (
        /(?:^|::)(?:\p{Lu}\w*|(?:Box|Rc|Arc)::new)$/u.test(tokens.slice(parent.callee)) &&
        isKept(tokens, parent)
      );
    default:
      return /^(?:paren|ref|cast|tuple|array|struct)$/.test(parent?.kind ?? '') && isKept(tokens, parent!);
  }
}

/** Where the rest of the block next reads the receiver, or something that holds it. */
export function laterUseOf(tokens: Tokens, dot: DotExpr): Span | undefined {
  const { root } = indexedRoot(dot.receiver);
  const variable = tokens.slice(root);
  const own = fieldsAfter(tokens, root);
  let open = tokens.enclosing(tokens.indexAt(dot.start));
  const isLiteral = (brace: number): boolean =>
    /^[:,]$/.test(tokens.at(brace + 2)) && !tokens.isOperator(brace + 2, '::');
  while (open >= 0 && (tokens.at(open) !== '{' || isLiteral(open))) open = tokens.enclosing(open);
  if (root.kind !== 'path') return undefined;

  const end = open < 0 ? Infinity : tokens.start(tokens.partner(open));
  const next = (after: Span): Span | undefined => firstMention(tokens, variable, { start: after.end, end });
  for (let use = next(dot); use; use = next(use)) {
    const at = tokens.indexAt(use.start);
    const fields = fieldsAfter(tokens, use);
    const isDeclared = /^(?:let|for|\|)$/.test(tokens.at(tokens.at(at - 1) === 'mut' ? at - 2 : at - 1));
    const after = at + 1 + 2 * fields.length;
    if (isDeclared || (tokens.at(after) === '=' && !tokens.isOperator(after, '=='))) return undefined;
    if (fields.every((field, index) => index >= own.length - 1 || field === own[index])) return use;
  }
  return undefined;
}

function fieldsAfter(tokens: Tokens, variable: Span): string[] {
  const fields: string[] = [];
  for (let at = tokens.indexAt(variable.end); tokens.isDot(at); at += 2) fields.push(tokens.source(at + 1));
  return fields;
}

/** The name of the function whose body the bracket opens. */
function functionOf(tokens: Tokens, open: number): string | undefined {
  if (tokens.at(open) !== '{') return undefined;
  for (let at = open - 1; at >= 0 && !tokens.isOpener(at) && !/^[;}]$/.test(tokens.at(at)); at--) {
    if (tokens.at(at) === 'fn' && tokens.isName(at + 1)) return tokens.name(at + 1);
    at = tokens.partner(at);
  }
  return undefined;
}
