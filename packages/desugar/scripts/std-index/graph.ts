import type { CrateJson, Item } from './rustdoc-json';

/** An item of one of the three crates. There is one object for each, whichever crate mentions it. */
export class Node {
  constructor(
    readonly crate: Crate,
    readonly item: Item,
    /** Where it is defined, such as `core::iter::adapters::map::Map`. Empty for members and impls. */
    readonly path: string,
  ) {}

  get name(): string {
    return this.item.name ?? '';
  }

  /** Instability is inherited from the parent, so only an item's own attribute makes it stable. */
  get isStable(): boolean {
    return this.hasAttribute(/level:\s+Stable\b/);
  }

  get isMarkedUnstable(): boolean {
    return this.hasAttribute(/\{stability:\s+Stability\s+\{level:\s+Unstable\b/);
  }

  hasAttribute(pattern: RegExp): boolean {
    return this.item.attrs.some((attribute) => {
      const text = (attribute as { other?: string }).other ?? '';
      return !/Const_?Stab|BodyStab/i.test(text) && pattern.test(text);
    });
  }

  children(ids: readonly number[]): Node[] {
    return ids.flatMap((id) => this.crate.node(id) ?? []);
  }
}

export interface Crate {
  root: Node;
  /** Follows an id into the crate that defines it. Nothing for a private item. */
  node(id: number): Node | undefined;
  impls: Node[];
  /** The features that its stability attributes name. */
  features: string[];
}

/** Joins crates, given dependencies first, by the paths at which their items are defined. */
export function linkCrates(jsons: readonly CrateJson[]): Crate[] {
  const byPath = new Map<string, Node>();
  return jsons.map((json) => {
    const own = new Map<number, Node>();
    const keyOf = (id: number): string => `${json.paths[id]?.kind} ${json.paths[id]?.path.join('::')}`;
    const crate: Crate = {
      get root() {
        return own.get(json.root) as Node;
      },
      node: (id) => own.get(id) ?? byPath.get(keyOf(id)),
      impls: [],
      features: [],
    };
    for (const item of Object.values(json.index)) {
      if (item?.crate_id !== 0) continue;
      const node = new Node(crate, item, json.paths[item.id]?.path.join('::') ?? '');
      own.set(item.id, node);
      if (node.path) byPath.set(keyOf(item.id), node);
      if (item.inner.impl) crate.impls.push(node);
      for (const [, name] of JSON.stringify(item.attrs).matchAll(/feature: \\"(\w+)/g))
        crate.features.push(name!);
    }
    return crate;
  });
}

/** The definitions that a lowered record refers to. */
export function mentionsIn(record: unknown): Node[] {
  if (record instanceof Node) return [record];
  return Array.isArray(record) ? record.flatMap(mentionsIn) : [];
}

/** Text that is equal for equal records, and that does not depend on rustdoc's numbering. */
export function fingerprint(record: unknown): string {
  return JSON.stringify(record, (_key, value: unknown) => (value instanceof Node ? value.path : value));
}
