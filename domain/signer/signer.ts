/** An entry in an organization's directory. */
import { z } from 'zod';
import { invalid } from '../errors.js';
import { pageQuery } from '../paging.js';
import { readPhoneNumber } from '../phone.js';
import { email, id, instant, line, locale } from '../schemas.js';
import type { Instant } from '../time.js';

export const dateOfBirth = z.iso.date('Must be a date, as YYYY-MM-DD.');

export const signerRequest = z.object({
  name: line(),
  email: email.optional(),
  phoneNumber: line(40).optional(),
  dateOfBirth: dateOfBirth.optional(),
  locale: locale.optional(),
  reference: line().optional().describe('Your own name for this signer.'),
});

export const signerQuery = pageQuery.extend({
  search: line().optional().describe('Part of a name, a mail address, a phone number or a reference.'),
  email: email.optional(),
  reference: line().optional(),
});

const text = z.string().nullable();

export const personAnswer = z.object({ name: z.string(), email: text, phoneNumber: text, dateOfBirth: text });

export const signerAnswer = z
  .object({
    id,
    ...personAnswer.shape,
    locale: text,
    reference: text,
    identified: z.boolean(),
    identificationId: id.nullable().describe('The identification by which they are identified.'),
    identifiedAt: instant.nullable(),
    createdAt: instant,
    updatedAt: instant,
  })
  .meta({ id: 'Signer' });

/** What an identification is of. To change any of it needs a new one. */
export type Person = z.infer<typeof personAnswer>;

export type Entry = Person & { locale: string | null; reference: string | null };

export type Signer = z.infer<typeof signerAnswer> & { organizationId: string; edition: number };

export const emailKeyOf = (address: string): string => address.normalize('NFC').toLowerCase();

const identityOf = (person: Person): string =>
  JSON.stringify([
    person.name.normalize('NFC'),
    emailKeyOf(person.email ?? ''),
    person.phoneNumber,
    person.dateOfBirth,
  ]);

export const isSamePerson = (a: Person, b: Person): boolean => identityOf(a) === identityOf(b);

export function assertBorn(date: string | null | undefined, now: Instant): void {
  if (date && (date < '1900' || date > now.slice(0, 10)))
    throw invalid([{ path: 'dateOfBirth', message: 'Must be between 1900 and today.' }]);
}

export function entryOf(given: { name: string } & Partial<Entry>, defaultCountry: string | null, now: Instant): Entry {
  if (!given.email && !given.phoneNumber)
    throw invalid([{ path: 'email', message: 'Give a mail address, a phone number or both.' }]);
  assertBorn(given.dateOfBirth, now);
  return {
    name: given.name,
    email: given.email ?? null,
    phoneNumber: given.phoneNumber ? readPhoneNumber(given.phoneNumber, defaultCountry, 'phoneNumber') : null,
    dateOfBirth: given.dateOfBirth ?? null,
    locale: given.locale ?? null,
    reference: given.reference ?? null,
  };
}
