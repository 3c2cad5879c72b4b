/** A frame may be forbidden storage. The history entry then stands in, which outlives a reload though not a move. */
const spare = { ...(history.state as Record<string, unknown> | null) };

function saveSpare(): void {
  try {
    history.replaceState(spare, '');
  } catch {
    // Safari limits how often the entry may change. Signing works without it.
  }
}
// A jump within the page makes a new entry.
addEventListener('hashchange', saveSpare);

/** A value that lasts as long as the tab. */
export function kept<Value>(key: string) {
  return {
    get(): Value | null {
      try {
        return (spare[key] ?? JSON.parse(sessionStorage.getItem(key) ?? 'null')) as Value | null;
      } catch {
        return null;
      }
    },
    set(value: Value | null): void {
      try {
        if (value === null) sessionStorage.removeItem(key);
        else sessionStorage.setItem(key, JSON.stringify(value));
        if (!spare[key]) return;
        spare[key] = null;
      } catch {
        spare[key] = value;
      }
      saveSpare();
    },
  };
}

/** The token that a one-time code gave for a link. */
export const sessionOf = (link: string) => kept<string>(`session:${link}`);

/** Set for a link that the signer has seen in the list of requests, to which they then come back. */
export const listed = (link: string) => kept<true>(`listed:${link}`);

/** The redirect that was put off to bring the signer back to that list. */
export const onward = (link: string) => kept<string>(`onward:${sessionOf(link).get()}`);
