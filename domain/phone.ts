import { type CountryCode, parsePhoneNumberFromString } from 'libphonenumber-js';
import { invalid } from './errors.js';

/** Takes a number as people type it, and gives it as E.164. Without a country it never guesses one. */
export function readPhoneNumber(typed: string, defaultCountry: string | null, path: string): string {
  // Spreadsheets put an apostrophe before a plus, and phones copy direction marks along.
  const text = typed
    .normalize('NFKC')
    .replaceAll(/\p{Cf}|^'|^tel:/giu, '')
    .trim();
  const parse = (candidate: string): string | undefined => {
    const options = { defaultCountry: (defaultCountry ?? undefined) as CountryCode | undefined, extract: false };
    const number = parsePhoneNumberFromString(candidate.replace(/^\(\+/, '+('), options);
    return number?.isPossible() && !number.ext ? number.number : undefined;
  };
  const number = parse(text) ?? parse(text.replace(/^00/, '+'));
  if (number !== undefined) return number;
  const cure =
    defaultCountry === null && !/^\(?(\+|00)/.test(text)
      ? 'Start it with + and the country code, or set defaultCountry.'
      : 'Check its digits and its country code.';
  throw invalid([{ path, message: `"${typed}" is not a phone number. ${cure}` }]);
}
