/** Every place in the database where a record leaves something of a person. */
import type { RecordKind, Target } from '../../domain/retention/rules.js';
import type { Prisma } from '../generated/client.js';
import { forgetIdentification } from '../signer/forget.js';
import { voidAnswers } from './answers.js';
import { discardNeeds } from './needs.js';
import { tableOf } from './standing.js';

type Scrub = (tx: Prisma.TransactionClient, target: Target) => Promise<void>;

const scrubDossier: Scrub = async (tx, { id, organizationId }) => {
  await tx.$executeRaw`
    DELETE FROM "SignerAttachment" WHERE "organizationId" = ${organizationId}::uuid
      AND "inviteId" IN (SELECT id FROM "Link" WHERE "subjectId" = ${id}::uuid)`;
  await tx.$executeRaw`
    UPDATE "BatchRow" SET cells = '[]', request = NULL, error = NULL WHERE "dossierId" = ${id}::uuid`;
  // OCSP and the CRL need only the serial number and its standing. A certificate from before the register has no owner.
  await tx.$executeRaw`
    UPDATE "IssuedCertificate" SET certificate = '' WHERE kind = 'signer' AND ("subjectId" = ${id}::uuid OR (
      "organizationId" IS NULL AND encode(sha256(certificate), 'hex') IN (
        SELECT substring(data::text FROM '"fingerprint":\\s*"([0-9a-f]{64})"') FROM "Event" WHERE "subjectId" = ${id}::uuid)))`;
  // The limits on text messages are counted by number.
  await tx.$executeRaw`
    DELETE FROM "Counter" WHERE name LIKE ${`sms%/${organizationId}/+%`} AND EXISTS (
      SELECT FROM "Event" WHERE "subjectId" = ${id}::uuid AND strpos(data::text, '"' || split_part(name, '/', 3) || '"') > 0)`;
};

const scrubGuarantee: Scrub = async (tx, { id }) => {
  // Whoever has ever heard of it, which includes a beneficiary who was replaced.
  const rows = await tx.$queryRaw<{ id: string }[]>`
    SELECT DISTINCT o.id FROM "Event", regexp_matches(data::text, '"(?:applicant|guarantor|beneficiary)":\\s*"([0-9a-f-]{36})"', 'g') AS found
    JOIN "Organization" o ON o.id = found[1]::uuid WHERE "subjectId" = ${id}::uuid`;
  const parties = rows.map((row) => row.id);
  await tx.$executeRaw`
    DELETE FROM "Notification" WHERE "organizationId" = ANY(${parties}::uuid[]) AND strpos(notice::text, ${id}) > 0`;
  // An address book is made from guarantees, so an entry goes with the last one that names it.
  await tx.$executeRaw`
    WITH own AS (SELECT lower(string_agg(content::text, ' ')) AS text FROM "Paper" WHERE "guaranteeId" = ${id}::uuid),
    named AS MATERIALIZED (
      SELECT a.id, "organizationId", '"' || lower(party->>'email') || '"' AS email FROM "AddressBookEntry" a, own
      WHERE "organizationId" IN (SELECT unnest(ARRAY["applicantId", "guarantorId"] || ${parties}::uuid[]) FROM "Guarantee" WHERE id = ${id}::uuid)
        AND (strpos(text, a.id::text) > 0 OR strpos(text, '"' || lower(party->>'email') || '"') > 0))
    DELETE FROM "AddressBookEntry" a USING named WHERE a.id = named.id AND NOT EXISTS (
      SELECT FROM "Guarantee" g JOIN "Paper" ON "guaranteeId" = g.id
      WHERE g.id <> ${id}::uuid AND a."organizationId" IN (g."applicantId", g."guarantorId")
        AND (strpos(content::text, a.id::text) > 0 OR strpos(lower(content::text), email) > 0))`;
  await tx.paper.deleteMany({ where: { guaranteeId: id } });
};

const SCRUBS: Partial<Record<RecordKind, Scrub>> = {
  dossier: scrubDossier,
  guarantee: scrubGuarantee,
  async identification(tx, { id }) {
    const signerId = await forgetIdentification(tx, id);
    if (signerId) await voidAnswers(tx, [signerId]);
  },
};

/** Of a guarantee's event, which organizations heard of it is kept, since each may read only those. */
async function scrubEvents(tx: Prisma.TransactionClient, { id, kind }: Target, parties: string[]): Promise<void> {
  const events = kind === 'guarantee' ? await tx.event.findMany({ where: { subjectId: id } }) : [];
  await tx.event.updateMany({ where: { subjectId: id }, data: { data: {}, erased: true } });
  for (const { sequence, data } of events) {
    const heard = Object.entries((data as { audience: Record<string, string> }).audience);
    const audience = Object.fromEntries(heard.filter(([, party]) => parties.includes(party)));
    await tx.event.updateMany({ where: { subjectId: id, sequence }, data: { data: { audience } } });
  }
}

/** Call it with the record's row locked. The ids of its commands stay, so that none can make the record again. */
export async function scrub(tx: Prisma.TransactionClient, target: Target, parties: string[]): Promise<void> {
  const { id, kind } = target;
  await SCRUBS[kind]?.(tx, target);
  await scrubEvents(tx, target, parties);
  // A link keeps its token's hash, to answer that it was erased.
  const links = await tx.link.updateManyAndReturn({
    where: { subjectId: id },
    data: { token: new Uint8Array() },
    select: { id: true },
  });
  const holds = await tx.hold.updateManyAndReturn({ where: { recordId: id }, data: { reason: null } });
  await voidAnswers(
    tx,
    [target, ...links, ...holds].map((row) => row.id),
  );
  // A proof has events and deliveries of its own, which name the file's hash.
  const proofs = (await tx.proof.findMany({ where: { subjectId: id }, select: { id: true } })).map((row) => row.id);
  await tx.proof.deleteMany({ where: { subjectId: id } });
  await tx.event.deleteMany({ where: { subjectId: { in: proofs } } });
  await tx.delivery.deleteMany({ where: { subjectId: { in: [id, ...proofs] } } });
  await discardNeeds(tx, id);
  await tx.$executeRaw`DELETE FROM ${tableOf(kind)} WHERE id = ${id}::uuid`;
}
