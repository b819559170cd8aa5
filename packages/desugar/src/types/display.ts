import type { Fn, TypeParam } from '../items/model';
import { argAt, type Ty, type TyOf } from '../items/ty';

/** A type as rustc would write it, without paths. What is not known is `_`. */
export function showType(type: Ty): string {
  let ty = type;
  while (ty.kind === 'variable' && ty.value) ty = ty.value;
  switch (ty.kind) {
    case 'unknown':
      return '_';
    case 'variable':
      return ty.numeric ? `{${ty.numeric}}` : '_';
    case 'never':
      return '!';
    case 'primitive':
      return ty.name;
    case 'param':
      return ty.param.name;
    case 'adt':
      return ty.def.name + angled(withoutDefaults(ty).map(showType));
    case 'ref':
      return `&${ty.mutable ? 'mut ' : ''}${showType(argAt(ty, 0))}`;
    case 'pointer':
      return `*${ty.mutable ? 'mut' : 'const'} ${showType(argAt(ty, 0))}`;
    case 'slice':
      return `[${showType(argAt(ty, 0))}]`;
    case 'array':
      return `[${showType(argAt(ty, 0))}; _]`;
    case 'tuple':
      return `(${ty.args.map(showType).join(', ')}${ty.args.length === 1 ? ',' : ''})`;
    case 'fn':
      return `fn(${ty.args.slice(0, -1).map(showType).join(', ')})${arrow(argAt(ty, -1))}`;
    case 'closure':
      return '{closure}';
    case 'future':
      return `impl Future<Output = ${showType(argAt(ty, 0))}>`;
    case 'projection':
      return `${showType(argAt(ty, 0))}::${ty.name}`;
    case 'opaque':
      return `impl ${ty.def.bounds.map(({ trait }) => trait.name).join(' + ')}`;
    case 'dyn':
      return `dyn ${[showPrincipal(ty), ...ty.traits.slice(1).map(({ name }) => name)].join(' + ')}`;
  }
}

/** An argument such as the allocator is left out while it is the default, or still open. */
export function withoutDefaults({ def, args }: TyOf<'adt'>): readonly Ty[] {
  const isDefault = (arg: Ty, param: TypeParam | undefined): boolean =>
    !!param?.default && ['_', param.name, showType(param.default)].includes(showType(arg));
  return args.slice(0, args.findLastIndex((arg, index) => !isDefault(arg, def.generics.params[index])) + 1);
}

export function showSignature({ name, signature, owner }: Fn): string {
  const { receiver, params, result, isAsync } = signature;
  const self = owner?.kind === 'impl' ? showType(owner.selfTy) : 'Self';
  const written = receiver && showType(receiver);
  const shorthand = ['', '&', '&mut '].find((prefix) => written === prefix + self);
  const first = written
    ? [shorthand === undefined ? `self: ${written.replace(`<${self}>`, '<Self>')}` : `${shorthand}self`]
    : [];
  const rest = params.map((param) => `${param.name ?? '_'}: ${showType(param.ty)}`);
  return `${isAsync ? 'async ' : ''}fn ${name}(${[...first, ...rest].join(', ')})${arrow(result)}`;
}

function showPrincipal({ traits, args, bindings }: Ty & { kind: 'dyn' }): string {
  const { name } = traits[0]!;
  const count = args.length - bindings.length;
  if (/^Fn(?:Mut|Once)?$/.test(name) && args.length === 2)
    return name + showType(args[0]!).replace(/,\)$/, ')') + arrow(args[1]!);
  return (
    name +
    angled(args.map((arg, index) => (index < count ? '' : `${bindings[index - count]} = `) + showType(arg)))
  );
}

function angled(parts: readonly string[]): string {
  return parts.length > 0 ? `<${parts.join(', ')}>` : '';
}

function arrow(result: Ty): string {
  const shown = showType(result);
  return shown === '()' ? '' : ` -> ${shown}`;
}
