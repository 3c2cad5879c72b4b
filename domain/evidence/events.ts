/** What the evidence reads of each kind of event. A ZIP's events come from outside, so all are checked. */
import { z } from 'zod';
import type { ChainedEvent } from '../event-chain.js';

const text = z.string();
const maybe = text.nullish();
const contact = z.object({ name: text, email: maybe, phoneNumber: maybe });
const file = z.object({ id: text, name: text, hash: text });

const credential = z.object({ providerName: text, subject: text });

const invitee = contact.extend({
  id: text,
  position: z.number().nullable(),
  group: maybe,
  readOnly: z.boolean(),
  authenticationMethods: z.array(text),
  assuranceLevel: z.number().nullish(),
  identificationMethods: z.array(text).optional(),
});

const terms = z.object({
  name: text,
  reference: maybe,
  expiresAt: text,
  signatureLevel: text,
  files: z.array(file.extend({ format: z.enum(['xades', 'cades']).optional() })),
  attachments: z.array(file),
  invitees: z.array(invitee),
  groups: z.array(z.object({ name: text, required: z.number() })),
  stamps: z.array(z.object({ id: text, name: text, when: text })).optional(),
});

const signature = z.object({
  certificate: z.object({ subject: text, fingerprint: text, chain: text, issuer: maybe }),
  files: z.array(z.object({ id: text, hashBefore: text, hashAfter: text, hiddenFields: z.array(text) })),
});

const identity = z.object({
  providerName: text,
  kind: text,
  level: z.number(),
  subject: text,
  name: maybe,
  claims: z.record(text, z.union([text, z.array(text)])),
  authenticatedAt: text,
});

/** Any event may have these. */
const common = z.object({
  round: z.number(),
  inviteeId: maybe,
  name: maybe,
  keyId: maybe,
  impersonation: z.object({ platformId: text, user: text }).optional(),
  ip: maybe,
  userAgent: maybe,
  channel: maybe,
  method: maybe,
  address: maybe,
  reason: maybe,
  message: maybe,
  detail: maybe,
  expiresAt: maybe,
  fromDossierId: maybe,
  passedAt: maybe,
  providerName: maybe,
  identity: identity.nullish(),
  passed: z.array(text).nullish(),
  assuranceLevel: z.number().nullish(),
});

const shapes = {
  'dossier.draft': terms,
  'dossier.updated': terms,
  'dossier.resubmitted': terms,
  'invitee.added': z.object({ invitee }),
  'invitee.corrected': z.object({ before: contact, after: contact }),
  'invitee.delegated': z.object({ to: contact }),
  'invitee.approved': z.object({
    readOnly: z.boolean(),
    values: maybe,
    consents: z.array(z.object({ text, given: z.boolean() })),
  }),
  'invitee.consented': z.object({ credential: credential.optional(), approvalId: maybe }),
  'invitee.identified': z.object({
    identified: contact.extend({
      signerId: text,
      identificationId: text,
      method: text,
      identifiedAt: text,
      approvedBy: text,
    }),
  }),
  'invitee.credentialChanged': z.object({ credential }),
  'invitee.signed': signature.extend({
    provider: z.object({ name: text, credentialId: text, presented: z.array(text) }).nullish(),
  }),
  'dossier.stamped': signature.extend({ stampId: text, when: text, key: z.object({ name: text }).nullable() }),
};

type Shapes = typeof shapes;
export type ContactFacts = z.infer<typeof contact>;
export type InviteeFacts = z.infer<typeof invitee>;
export type Terms = z.infer<typeof terms>;
export type Particulars<Type extends keyof Shapes> = z.infer<Shapes[Type]>;

/** `kind` is the type, where the event has particulars. */
export type Happening = Pick<ChainedEvent, 'sequence' | 'type' | 'at' | 'hash'> &
  z.infer<typeof common> &
  ({ [Type in keyof Shapes]: { kind: Type; data: Particulars<Type> } }[keyof Shapes] | { kind: 'other'; data: null });

export function readEvent({ sequence, type, at, hash, data }: ChainedEvent): Happening {
  const particulars = Object.hasOwn(shapes, type)
    ? { kind: type, data: shapes[type as keyof Shapes].parse(data) }
    : { kind: 'other', data: null };
  return { sequence, type, at, hash, ...common.parse(data), ...particulars } as Happening;
}
