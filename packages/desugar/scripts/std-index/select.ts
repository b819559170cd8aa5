import { fingerprint, mentionsIn, type Crate, type Node } from './graph';
import { isUsable, lowerDef, lowerImpl, type LoweredDef, type LoweredImpl } from './lower-items';
import { exportsOf, publicModules, type Export } from './modules';

/** What goes into the index. */
export interface Selection {
  modules: Map<Node, { parent: Node | undefined; exports: Export[] }>;
  defs: Map<Node, LoweredDef>;
  impls: LoweredImpl[];
  features: string[];
}

/** The stable items, whatever their signatures and impls mention, and the modules that lead to those. */
export function select(crates: readonly Crate[]): Selection {
  const parents = publicModules(crates.map(({ root }) => root));
  const exports = new Map([...parents.keys()].map((module) => [module, exportsOf(module)]));

  const defs = new Map<Node, LoweredDef>();
  const keep = (node: Node): void => {
    const lowered = !defs.has(node) && lowerDef(node);
    if (!lowered) return;
    defs.set(node, lowered);
    mentionsIn(lowered).forEach(keep);
  };
  for (const { target } of [...exports.values()].flat()) {
    if (typeof target === 'string') continue;
    // No predicate on `Tuple` is kept, but the call traits cannot be written without it.
    if (target.isStable || target.path === 'core::marker::Tuple') keep(target);
  }

  const waiting = new Set(crates.flatMap(({ impls }) => impls.flatMap((node) => lowerImpl(node) ?? [])));
  const impls: LoweredImpl[] = [];
  for (let before = -1; before !== defs.size;) {
    before = defs.size;
    for (const impl of waiting) {
      if (!isReachable(impl, defs)) continue;
      waiting.delete(impl);
      impls.push(impl);
      mentionsIn([impl.generics, impl.members, impl.associatedTypes]).forEach(keep);
    }
  }

  const isKept = ({ target }: Export): boolean => {
    if (typeof target === 'string' || defs.has(target)) return true;
    if (target.item.inner.variant) return isUsable(target) && enumOf(target, defs) !== undefined;
    return target.item.inner.module !== undefined && isKeptModule(target);
  };
  const isKeptModule = (module: Node): boolean => module.isStable || (exports.get(module) ?? []).some(isKept);
  const modules: Selection['modules'] = new Map();
  for (const [module, parent] of parents) {
    if (isKeptModule(module))
      modules.set(module, { parent, exports: exports.get(module)?.filter(isKept) ?? [] });
  }
  return { modules, defs, impls, features: crates.flatMap(({ features }) => features) };
}

export function enumOf(variant: Node, defs: Selection['defs']): Node | undefined {
  return [...defs.keys()].find(
    ({ crate, item }) => crate === variant.crate && item.inner.enum?.variants.includes(variant.item.id),
  );
}

/** Whether a stable program can name or obtain every type and trait in the impl's header. */
function isReachable(impl: LoweredImpl, defs: Selection['defs']): boolean {
  if (!impl.trait && impl.members.length === 0) return false;
  const header = [impl.selfTy, impl.trait];
  return mentionsIn(header).every((node) => defs.has(node)) && !/"f(16|128)"/.test(fingerprint(header));
}
