// Parses the parts of an item that lie outside its body. Each function returns nothing when the grammar rejects them.
import { pathOf, type Bounds, type GenericsNode, type Param, type Path, type TypeNode } from './ast';
import { isConditional } from './attributes';
import {
  childAfter,
  childOfType,
  listItems,
  parseFragment,
  type Piece,
  type Source,
  type Syntax,
} from './fragment';
import { lowerParam } from './lower-patterns';
import { lowerBounds, lowerGenerics, lowerType, resultType } from './lower-types';
import { Lowering } from './lowering';
import type { Item } from './outline';
import { Kind, type Range, type Tokens } from './tokens';
import { readPlainPath } from './use-tree';

export interface FnHeader {
  generics: GenericsNode;
  /** `self` comes first, where there is one. */
  params: Required<Param>[];
  result: TypeNode;
}

export interface ImplHeader {
  generics: GenericsNode;
  selfType: TypeNode;
  trait?: Path;
}

/** Of a trait, an alias or an associated type. */
export interface TypeHeader {
  generics: GenericsNode;
  bounds: Bounds;
  type?: TypeNode;
}

export interface AdtHeader {
  generics: GenericsNode;
  variants: VariantNode[];
}

export interface VariantNode {
  nameAt: number;
  style: 'unit' | 'tuple' | 'record';
  /** `first` is the token of a field's visibility, or else of its name or type. */
  fields: { name: string; first: number; nameAt: number; type: TypeNode }[];
}

export const UNKNOWN_BOUNDS: Bounds = { traits: [pathOf('')], lifetimes: [], maybeUnsized: false };
const SELF_TYPE: TypeNode = { kind: 'path', path: pathOf('Self') };

export function parseFnHeader(source: Source, item: Item): FnHeader | undefined {
  return parseHeader(source, item.header, ';', (cx, node, generics) => ({
    generics,
    params: listItems(childOfType(node, 'parameters')).map((param) => lowerFnParam(cx, param)),
    result: resultType(cx, node),
  }));
}

export function parseImplHeader(source: Source, item: Item): ImplHeader | undefined {
  return parseHeader(source, item.header, ';', (cx, node, generics) => {
    const [first, second] = node.children
      .slice(1)
      .filter(({ type }) => !/^(?:type_parameters|for|!)$/.test(type));
    if (!childOfType(node, 'for')) return { generics, selfType: lowerType(cx, first) };
    return { generics, selfType: lowerType(cx, second), trait: lowerBounds(cx, [first!]).traits[0] };
  });
}

export function parseTypeHeader(source: Source, item: Item): TypeHeader | undefined {
  return parseHeader(source, item.header, item.kind === 'trait' ? '{}' : ';', (cx, node, generics) => {
    const type = childAfter(node, '=');
    const bounds = lowerBounds(
      cx,
      node.children.filter((child) => child.type === 'trait_bounds'),
    );
    return { generics, bounds, type: type && lowerType(cx, type) };
  });
}

export function parseAdtHeader(source: Source, item: Item): AdtHeader | undefined {
  // A union has a struct's syntax, and its keyword is no keyword to the lexer.
  const masks =
    item.kind === 'union' ? new Map([[item.header.first, { text: 'struct', end: item.nameAt }]]) : undefined;
  return parseHeader({ ...source, masks }, item.header, '', (cx, node, generics) => {
    const variants = item.kind === 'enum' ? listItems(childOfType(node, 'enum_variant_list')) : [node];
    return { generics, variants: variants.map((variant) => lowerVariant(cx, variant, item)) };
  });
}

export function parseType(source: Source, range: Range): TypeNode | undefined {
  const node = parseFragment(source, ['type x =', range, ';']);
  return node && lowerType(new Lowering(source), childAfter(node, '='));
}

/** The trait of an impl, without its arguments, read without parsing. */
export function implementedTrait(tokens: Tokens, { header }: Item): Path | 'inherent' | 'negative' {
  const first = tokens.afterGenerics(header.first + 1);
  const stop = tokens.findOutsideAngles({ first, end: header.end }, (at) =>
    /^(?:for|where)$/.test(tokens.at(at)),
  );
  const isBinder = stop === first || /^(?:dyn|\+)$/.test(tokens.at(stop - 1));
  if (stop === header.end || tokens.at(stop) === 'where' || isBinder) return 'inherent';
  return tokens.at(first) === '!' ? 'negative' : readPlainPath(tokens, { first, end: stop }).path;
}

/** The outermost part of an impl's type, where that is a reference, a parameter, or a path without its arguments. */
export function implementingType(tokens: Tokens, item: Item): Path | '&' | '&mut' | 'parameter' | undefined {
  const { header } = item;
  const afterParams = tokens.afterGenerics(header.first + 1);
  const isInherent = implementedTrait(tokens, item) === 'inherent';
  const first = isInherent
    ? afterParams
    : tokens.findOutsideAngles({ first: afterParams, end: header.end }, (at) => tokens.at(at) === 'for') + 1;
  if (tokens.at(first) === '&')
    return tokens.at(tokens.kind(first + 1) === Kind.Lifetime ? first + 2 : first + 1) === 'mut'
      ? '&mut'
      : '&';
  const { path, end } = readPlainPath(tokens, { first, end: header.end });
  const after = tokens.afterGenerics(end);
  if (path.segments.length === 0 || (after < header.end && tokens.at(after) !== 'where')) return undefined;
  const params = { first: header.first + 2, end: afterParams };
  const declares = (at: number): boolean =>
    tokens.at(at) === tokens.at(first) && /^[<,]$/.test(tokens.at(at - 1));
  if (params.first >= params.end || tokens.findOutsideAngles(params, declares) === params.end) return path;
  return path.segments.length === 1 ? 'parameter' : undefined;
}

/** The tokens of a function's `self` parameter, read without parsing. */
export function selfParameter(tokens: Tokens, item: Item): Range | undefined {
  const open = tokens.afterGenerics(item.nameAt + 1);
  if (!tokens.isOpener(open)) return undefined;
  const list = tokens.inside(open);
  for (let first = list.first; first < list.end && tokens.at(first) !== ':'; first = tokens.after(first)) {
    if (tokens.at(first) === 'self' && !tokens.isOperator(first + 1, '::'))
      return {
        first,
        end: tokens.findOutsideAngles({ first, end: list.end }, (at) => tokens.at(at) === ','),
      };
  }
  return undefined;
}

function parseHeader<Header>(
  source: Source,
  header: Range,
  terminator: string,
  lower: (cx: Lowering, node: Syntax, generics: GenericsNode) => Header,
): Header | undefined {
  const cx = new Lowering(source);
  const whole = parseFragment(source, [header, terminator]);
  if (whole && hasRemovableParameter(cx, whole)) return undefined;
  if (whole) return lower(cx, whole, lowerGenerics(cx, whole));

  // The grammar allows few kinds of type before the colon of a `where` predicate, so each is parsed apart.
  const { tokens } = source;
  const where = tokens.findOutsideAngles(header, (at) => tokens.at(at) === 'where');
  const end = tokens.findOutsideAngles({ first: where, end: header.end }, (at) =>
    /^[{;=]$/.test(tokens.at(at)),
  );
  const rest: Piece[] = [{ first: header.first, end: where }, { first: end, end: header.end }, terminator];
  const node = where < header.end ? parseFragment(source, rest) : undefined;
  if (!node) return undefined;
  const generics = lowerGenerics(cx, node);
  generics.clauses.push(...parseClauses(source, { first: where + 1, end }));
  return lower(cx, node, generics);
}

/** In `Map<K, #[cfg(feature = "a")] A, S>`, it is not known which parameter a second argument is for. */
function hasRemovableParameter(cx: Lowering, item: Syntax): boolean {
  const params = listItems(childOfType(item, 'type_parameters')).filter(
    ({ type }) => type !== 'lifetime_parameter',
  );
  const hasTwin = (param: Syntax): boolean =>
    params.some((other) => other !== param && cx.name(other) === cx.name(param));
  return params.slice(0, -1).some((param) => isConditional(cx.tokens, param.first) && !hasTwin(param));
}

function parseClauses(source: Source, range: Range): GenericsNode['clauses'] {
  const { tokens } = source;
  const clauses: GenericsNode['clauses'] = [];
  for (const { first, end } of tokens.splitOutsideAngles(range)) {
    const colon = tokens.findOutsideAngles({ first, end }, (at) => tokens.isColon(at));
    const subject = parseType(source, { first, end: colon });
    const node = parseFragment(source, ['type x', { first: colon, end }, ';']);
    const bounds = node && childOfType(node, 'trait_bounds');
    // A clause that cannot be read may bind any type to any trait.
    clauses.push({
      subject: subject ?? { kind: 'unknown' },
      bounds: bounds ? lowerBounds(new Lowering(source), [bounds]) : UNKNOWN_BOUNDS,
    });
  }
  return clauses;
}

function lowerFnParam(cx: Lowering, node: Syntax): Required<Param> {
  if (node.type === 'parameter') return lowerParam(cx, node) as Required<Param>;
  if (node.type !== 'self_parameter') return { pattern: { kind: 'wildcard' }, type: lowerType(cx, node) };

  const mutable = !!childOfType(node, 'mutable_specifier');
  return {
    pattern: { kind: 'binding', name: 'self', at: cx.tokens.start(node.last), isMut: false },
    type: childOfType(node, '&') ? { kind: 'ref', mutable, target: SELF_TYPE } : SELF_TYPE,
  };
}

function lowerVariant(cx: Lowering, node: Syntax, item: Item): VariantNode {
  const nameAt = item.kind === 'enum' ? childOfType(node, 'identifier')!.first : item.nameAt;
  const named = childOfType(node, 'field_declaration_list');
  if (named) {
    const fields = listItems(named).map((field) => {
      const name = childOfType(field, 'field_identifier')!;
      return {
        name: cx.name(name),
        first: field.first,
        nameAt: name.first,
        type: lowerType(cx, field.children.at(-1)),
      };
    });
    return { nameAt, style: 'record', fields };
  }
  const positional = childOfType(node, 'ordered_field_declaration_list');
  const fields: VariantNode['fields'] = [];
  listItems(positional).forEach((field, index, items) => {
    if (field.type === 'visibility_modifier') return;
    const first = items[index - 1]?.type === 'visibility_modifier' ? items[index - 1]!.first : field.first;
    fields.push({ name: String(fields.length), first, nameAt: field.first, type: lowerType(cx, field) });
  });
  return { nameAt, style: positional ? 'tuple' : 'unit', fields };
}
