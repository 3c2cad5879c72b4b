import { z } from 'zod';

/** A message says what is wanted and never what was given, which may be a secret. */
export const setting = (wanted: string, isGood: (text: string) => boolean = () => true) =>
  z.string(`is not set. It must be ${wanted}`).refine(isGood, `must be ${wanted}`);

export function isUrl(text: string, ...protocols: string[]) {
  const url = URL.parse(text);
  return url !== null && protocols.includes(url.protocol) && url.hostname !== '';
}

export const baseUrl = (wanted: string) =>
  setting(wanted, (text) => isUrl(text, 'http:', 'https:') && !/[?#@\s]/.test(text)).transform((text) =>
    new URL(text).href.replace(/\/+$/, ''),
  );
