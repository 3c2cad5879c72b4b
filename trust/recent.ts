import { asBuffer } from './x509/ber.js';

export interface Recent<T> {
  get(key: string): T | undefined;
  set(key: string, value: T, weight: number): void;
}

/** A map that forgets what was used longest ago, once its entries weigh more than `limit` together. */
export function createRecent<T>(limit: number): Recent<T> {
  const entries = new Map<string, { value: T; weight: number }>();
  let total = 0;
  return {
    get(key) {
      const entry = entries.get(key);
      if (!entry) return undefined;
      entries.delete(key);
      entries.set(key, entry);
      return entry.value;
    },
    set(key, value, weight) {
      total += weight - (entries.get(key)?.weight ?? 0);
      entries.delete(key);
      entries.set(key, { value, weight });
      for (const [oldest, entry] of entries) {
        if (total <= limit) break;
        entries.delete(oldest);
        total -= entry.weight;
      }
    },
  };
}

export const keyOf = (bytes: Uint8Array): string => asBuffer(bytes).toString('latin1');

export const distinct = (list: readonly Uint8Array[]): Uint8Array[] => [
  ...new Map(list.map((one) => [keyOf(one), one])).values(),
];

/** Remembers what `read` makes of up to `limit` bytes. It reads a copy, so nothing keeps a caller's file in memory. */
export function rememberBytes<T>(limit: number, read: (bytes: Buffer) => T): (bytes: Uint8Array) => T {
  const recent = createRecent<T>(limit);
  return (bytes) => {
    const key = keyOf(bytes);
    let value = recent.get(key);
    if (value === undefined) {
      value = read(asBuffer(new Uint8Array(bytes)));
      recent.set(key, value, key.length);
    }
    return value;
  };
}

/** Remembers what `read` makes of an object for as long as that lives. */
export function rememberFor<K extends object, T>(read: (key: K) => T): (key: K) => T {
  const values = new WeakMap<K, T>();
  return (key) => {
    if (!values.has(key)) values.set(key, read(key));
    return values.get(key) as T;
  };
}

export function once<T>(map: Map<string, T>, key: string, make: () => T): T {
  if (!map.has(key)) map.set(key, make());
  return map.get(key) as T;
}
