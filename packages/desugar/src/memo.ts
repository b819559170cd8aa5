// Values that are computed once, and maps that fill themselves.

/** Computes a value when it is first asked for. Asking again meanwhile, in a cycle, gives `inCycle`. */
export function once<Value>(compute: () => Value, inCycle?: Value): () => Value {
  let value = inCycle as Value;
  let isStarted = false;
  return () => {
    if (!isStarted) {
      isStarted = true;
      value = compute();
    }
    return value;
  };
}

interface Cache<Key, Value> {
  get(key: Key): Value | undefined;
  has(key: Key): boolean;
  set(key: Key, value: Value): unknown;
}

/** The map's value for the key, which is computed and stored if there is none. */
export function cached<Key, Value>(map: Cache<Key, Value>, key: Key, compute: () => NoInfer<Value>): Value {
  const known = map.get(key);
  if (known !== undefined || map.has(key)) return known as Value;
  const value = compute();
  map.set(key, value);
  return value;
}

/** Computes once for each key. */
export function memoize<Value, Key = string>(compute: (key: Key) => Value): (key: Key) => Value {
  // Most of those that the std index makes are never called.
  let known: Map<Key, Value> | undefined;
  return (key) => known?.get(key) ?? cached((known ??= new Map<Key, Value>()), key, () => compute(key));
}

export function append<Key, Value>(map: Map<Key, Value[]>, key: Key, value: Value): void {
  const list = map.get(key);
  if (list) list.push(value);
  else map.set(key, [value]);
}
