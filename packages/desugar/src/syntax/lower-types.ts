import { pathOf, type Bounds, type GenericsNode, type Path, type Segment, type TypeNode } from './ast';
import { childAfter, childOfType, listItems, type Syntax } from './fragment';
import type { Lowering } from './lowering';

const UNKNOWN_TYPE: TypeNode = { kind: 'unknown' };
const UNIT_TYPE: TypeNode = { kind: 'tuple', items: [] };

export function lowerType(cx: Lowering, node: Syntax | undefined): TypeNode {
  if (!node) return UNKNOWN_TYPE;
  cx.enter(node);
  return cx.leave(typeOf(cx, node));
}

function typeOf(cx: Lowering, node: Syntax): TypeNode {
  const { children } = node;
  switch (node.type) {
    case '_':
    case 'type_identifier':
      return cx.name(node) === '_' ? { kind: 'infer' } : { kind: 'path', path: lowerPath(cx, node) };
    case 'scoped_type_identifier':
    case 'generic_type':
      return { kind: 'path', path: lowerPath(cx, node) };
    case 'reference_type':
    case 'pointer_type':
      return {
        kind: node.type === 'reference_type' ? 'ref' : 'pointer',
        mutable: !!childOfType(node, 'mutable_specifier'),
        target: lowerType(cx, children.at(-1)),
        lifetime: cx.name(childOfType(node, 'lifetime')) || undefined,
      };
    case 'array_type':
      return { kind: childOfType(node, ';') ? 'array' : 'slice', element: lowerType(cx, children[1]) };
    case 'unit_type':
      return UNIT_TYPE;
    case 'tuple_type':
      if (!childOfType(node, ',')) return lowerType(cx, children[1]);
      return { kind: 'tuple', items: listItems(node).map((item) => lowerType(cx, item)) };
    case 'never_type':
      return { kind: 'never' };
    case 'function_type':
      if (!childOfType(node, 'fn')) return { kind: 'dyn', bounds: lowerBounds(cx, [node]) };
      return { kind: 'fn', params: parameterTypes(cx, node), result: resultType(cx, node) };
    case 'abstract_type':
    case 'dynamic_type':
    case 'bounded_type':
      return { kind: cx.name(node) === 'impl' ? 'impl' : 'dyn', bounds: lowerBounds(cx, [node]) };
    default:
      return UNKNOWN_TYPE;
  }
}

export function resultType(cx: Lowering, node: Syntax): TypeNode {
  const result = childAfter(node, '->');
  return result ? lowerType(cx, result) : UNIT_TYPE;
}

function parameterTypes(cx: Lowering, node: Syntax): TypeNode[] {
  return listItems(childOfType(node, 'parameters')).map((parameter) =>
    lowerType(cx, parameter.type === 'parameter' ? parameter.children.at(-1) : parameter),
  );
}

/** Lowers any of the grammar's nodes for a path, in a type, an expression or a pattern. */
export function lowerPath(cx: Lowering, node: Syntax): Path {
  const { children } = node;
  const head = children[0];
  const last = children.at(-1);
  if (!head || !last) return pathOf(cx.name(node));
  cx.enter(node);
  if (node.type === 'bracketed_type') {
    return cx.leave({ global: false, qualifier: lowerQualifier(cx, children[1]), segments: [] });
  }
  const path = head.type === '::' ? { global: true, segments: [] } : lowerPath(cx, head);
  const segment = path.segments.at(-1);
  if (last.type !== 'type_arguments') path.segments.push({ name: cx.name(last) });
  else if (segment) Object.assign(segment, lowerTypeArguments(cx, last));
  return cx.leave(path);
}

function lowerQualifier(cx: Lowering, node: Syntax | undefined): NonNullable<Path['qualifier']> {
  if (node?.type !== 'qualified_type') return { self: lowerType(cx, node) };
  return { self: lowerType(cx, node.children[0]), trait: lowerBounds(cx, node.children.slice(2)).traits[0] };
}

export function lowerTypeArguments(cx: Lowering, list: Syntax): Required<Omit<Segment, 'name'>> {
  const args: TypeNode[] = [];
  const bindings: Segment['bindings'] = [];
  const items = listItems(list);
  items.forEach((item, index) => {
    const next = items[index + 1];
    if (item.type === 'lifetime' || item.type === 'trait_bounds') return;
    if (next?.type === 'trait_bounds')
      bindings.push({ name: cx.name(item), bounds: lowerBounds(cx, [next]) });
    else if (item.type === 'type_binding')
      bindings.push({ name: cx.name(item), type: lowerType(cx, item.children.at(-1)) });
    else args.push(lowerType(cx, item));
  });
  return { args, bindings };
}

/** Flattens nodes that hold bounds, however the grammar has grouped their `+` signs. */
export function lowerBounds(cx: Lowering, nodes: readonly Syntax[]): Bounds {
  const bounds: Bounds = { traits: [], lifetimes: [], maybeUnsized: false };
  for (const stack = nodes.toReversed(); stack.length > 0;) {
    const node = stack.pop()!;
    switch (node.type) {
      case 'lifetime':
        bounds.lifetimes.push(cx.name(node));
        break;
      case 'removed_trait_bound':
        bounds.maybeUnsized = true;
        break;
      case 'type_identifier':
        // The mask for `dyn 'a + Trait` puts a name where the source has none.
        if (cx.name(node) !== 'dyn') bounds.traits.push(lowerPath(cx, node));
        break;
      case 'scoped_type_identifier':
      case 'generic_type':
        bounds.traits.push(lowerPath(cx, node));
        break;
      case 'function_type':
        bounds.traits.push(lowerFnBound(cx, node, stack));
        break;
      default:
        stack.push(...node.children.toReversed());
    }
  }
  return bounds;
}

/** The grammar reads `Fn() -> R + Send` as returning `R + Send`, so the further bounds go back on the stack. */
function lowerFnBound(cx: Lowering, node: Syntax, stack: Syntax[]): Path {
  let result = childAfter(node, '->');
  while (result?.type === 'bounded_type') {
    stack.push(result.children[2]!);
    result = result.children[0];
  }
  const path = lowerPath(cx, node.children[0]!);
  const segment = path.segments.at(-1);
  if (segment) {
    segment.args = [{ kind: 'tuple', items: parameterTypes(cx, node) }];
    segment.bindings = [{ name: 'Output', type: result ? lowerType(cx, result) : UNIT_TYPE }];
  }
  return path;
}

/** The type parameters and `where` clause of an item. */
export function lowerGenerics(cx: Lowering, item: Syntax): GenericsNode {
  const generics: GenericsNode = { params: [], clauses: [], lifetimes: [] };
  for (const param of listItems(childOfType(item, 'type_parameters'))) {
    if (param.type === 'lifetime_parameter') generics.lifetimes.push(cx.name(param));
    if (param.type === 'const_parameter') generics.params.push({ name: cx.name(param.children[1]) });
    if (param.type !== 'type_parameter') continue;

    const name = cx.name(param);
    const bounds = childOfType(param, 'trait_bounds');
    const fallback = childAfter(param, '=');
    // Two parameters of one name are `cfg` twins, and take one place.
    if (!generics.params.some((earlier) => earlier.name === name))
      generics.params.push({ name, default: fallback && lowerType(cx, fallback) });
    if (bounds)
      generics.clauses.push({
        subject: { kind: 'path', path: pathOf(name) },
        bounds: lowerBounds(cx, [bounds]),
      });
  }
  for (const { type, children } of childOfType(item, 'where_clause')?.children ?? []) {
    if (type !== 'where_predicate') continue;
    generics.clauses.push({
      subject: lowerType(cx, children[0]),
      bounds: lowerBounds(cx, children.slice(1)),
    });
  }
  return generics;
}
