import type { Demands, Secrets } from './credential.js';

/** What is plainly wrong with a PIN or a code. Sending it anyway would spend one of the holder's few tries. */
export function faultsOfSecrets(wanted: Demands, given: Secrets): [name: keyof Secrets, message: string][] {
  return (['pin', 'code'] as const).flatMap((name): [keyof Secrets, string][] => {
    const [asked, value] = [wanted[name], given[name]];
    if (!asked) return [];
    if (value === undefined) return asked.optional ? [] : [[name, 'Is required: the provider asks for it.']];
    return asked.numeric && !/^\d+$/.test(value) ? [[name, 'Must be digits only.']] : [];
  });
}
