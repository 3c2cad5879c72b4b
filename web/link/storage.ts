/**
 * A value that lasts as long as the tab. A frame may be forbidden storage, and then the history entry holds it, which
 * outlives a reload though not a move to another page.
 */
export function kept<Value>(key: string) {
  const inHistory = () => (history.state ?? {}) as Record<string, Value | null | undefined>;
  return {
    get(): Value | null {
      try {
        return inHistory()[key] ?? (JSON.parse(sessionStorage.getItem(key) ?? 'null') as Value | null);
      } catch {
        return null;
      }
    },
    set(value: Value | null): void {
      let fallback: Value | null = null;
      try {
        if (value === null) sessionStorage.removeItem(key);
        else sessionStorage.setItem(key, JSON.stringify(value));
      } catch {
        fallback = value;
      }
      try {
        if (fallback !== null || inHistory()[key]) history.replaceState({ ...inHistory(), [key]: fallback }, '');
      } catch {
        // Safari limits how often the entry may change. Signing works without it.
      }
    },
  };
}

/** The token that a one-time code gave for a link. */
export const sessionOf = (link: string) => kept<string>(`session:${link}`);

/** Set for a link that the signer has seen in the list of requests, to which they then come back. */
export const listed = (link: string) => kept<true>(`listed:${link}`);

/** The redirect that was put off to bring the signer back to that list. */
export const onward = (link: string) => kept<string>(`onward:${sessionOf(link).get()}`);
