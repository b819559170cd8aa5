// Writes a type so that it means the same at a site.
import type { Adt, Trait } from '../items/model';
import type { Scope } from '../items/scope';
import { SourceItem } from '../items/source-item';
import { argAt, type Ty, type TyOf } from '../items/ty';
import { Kind } from '../syntax/tokens';
import { withoutDefaults } from '../types/display';

export interface TypeStyle {
  scope: Scope;
  /** For every borrow. Elided where absent. */
  lifetime?: string;
  /** The text for a part that cannot be named. It is `_` where absent. */
  hole?(mayBeUnsized: boolean): string;
  /** Only the types that are at hand by name, or those and the outermost one, which a coercion needs. */
  brevity?: 'at-hand' | 'outermost';
}

export function writeType(ty: Ty, style: TypeStyle): string {
  return write(ty, style, style.brevity !== 'at-hand', false);
}

/** Whether a lifetime can be seen in the type as it is written. */
export function showsBorrow(ty: Ty): boolean {
  if (ty.kind === 'ref' || (ty.kind === 'adt' && ty.def.borrows)) return true;
  return /^(?:adt|slice|array|tuple)$/.test(ty.kind) && ty.args.some(showsBorrow);
}

function write(ty: Ty, style: TypeStyle, isOutermost: boolean, isPointee: boolean): string {
  const { lifetime } = style;
  const isBrief = style.brevity !== undefined;
  const inner = (arg: Ty): string => write(arg, style, false, false);
  const hole = (): string => style.hole?.(isPointee) ?? '_';
  switch (ty.kind) {
    case 'ref':
      return `&${lifetime ? `${lifetime} ` : ''}${ty.mutable ? 'mut ' : ''}${write(argAt(ty, 0), style, isOutermost, true)}`;
    case 'slice':
      return `[${inner(argAt(ty, 0))}]`;
    case 'primitive':
      return ty.name;
    case 'array':
      // Lengths are not tracked, and only an annotation may leave one out.
      return style.hole || (isBrief && !isOutermost) ? hole() : `[${inner(argAt(ty, 0))}; _]`;
    case 'tuple':
      return isBrief ? hole() : `(${ty.args.map(inner).join(', ')}${ty.args.length === 1 ? ',' : ''})`;
    case 'dyn':
      return (!isBrief && writeObject(ty, style)) || hole();
    case 'adt': {
      const path = pathTo(ty.def, style.scope);
      if (!path || (isBrief && !isOutermost && path !== ty.def.name)) return hole();

      const args = [
        ...Array<string>(isBrief ? 0 : lifetimeCount(ty.def)).fill(lifetime ?? "'_"),
        ...withoutDefaults(ty).map(inner),
      ];
      return args.length > 0 ? `${path}<${args.join(', ')}>` : path;
    }
    default:
      return hole();
  }
}

function writeObject({ traits, args }: TyOf<'dyn'>, style: TypeStyle): string | undefined {
  const paths = traits.map((trait) => pathTo(trait, style.scope));
  if (paths.includes(undefined)) return undefined;
  if (args.length > 0) {
    if (!/^Fn(?:Mut|Once)?$/.test(paths[0]!) || args[0]!.kind !== 'tuple') return undefined;
    const inner = (ty: Ty): string => writeType(ty, { ...style, lifetime: undefined });
    const result = inner(argAt({ args }, 1));
    paths[0] += `(${args[0]!.args.map(inner).join(', ')})${result === '()' ? '' : ` -> ${result}`}`;
  }
  return paths.length > 1 ? `(dyn ${paths.join(' + ')})` : `dyn ${paths[0]}`;
}

/** The std index has no paths, so its items are looked for in these modules. */
const STD_MODULES =
  'fmt borrow path ffi str slice string vec boxed rc sync cell pin task future io iter ops any error collections panic thread time net'.split(
    ' ',
  );

/** The shortest of the likely paths that leads to the item from the scope. */
function pathTo(def: Adt | Trait, scope: Scope): string | undefined {
  const { names } = scope.crate.program;
  const modules =
    def instanceof SourceItem ? [modulePath(def.scope, scope)] : STD_MODULES.map((name) => [name]);
  const roots = def instanceof SourceItem ? [] : scope.crate.linksStd === 'yes' ? ['std'] : ['core', 'alloc'];
  const prefixes = [
    [],
    ...modules,
    ...roots.flatMap((root) => modules.map((module) => ['', root, ...module])),
  ];
  return prefixes
    .map((prefix) => [...prefix, def.name])
    .find((words) => {
      const segments = words.filter(Boolean).map((name) => ({ name }));
      return names.resolveFully(scope, { global: words[0] === '', segments }, 'type') === def;
    })
    ?.join('::');
}

function modulePath(module: Scope, from: Scope): string[] {
  if (module.parent) return [...modulePath(module.parent, from), module.name];
  return [module.crate === from.crate ? 'crate' : module.crate.spec.name];
}

function lifetimeCount(def: Adt): number {
  if (!def.borrows) return 0;
  // The std index does not count them. `DebugList<'a, 'b>` and `Scope<'scope, 'env>` are the kinds with two.
  if (!(def instanceof SourceItem)) return /^(?:Debug\w+|Scope)$/.test(def.name) ? 2 : 1;
  const { tokens } = def.file;
  let count = 0;
  for (let at = def.item.nameAt + 2, end = tokens.afterAngles(at - 1); at < end; at++)
    if (tokens.kind(at) === Kind.Lifetime && /^[<,]$/.test(tokens.at(at - 1))) count++;
  return count;
}
