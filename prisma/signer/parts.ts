/** What an identification holds of the person. In rows and not in the file store, so that one statement removes it. */
import type { Subject } from '../../domain/lifecycle.js';
import { onHold } from '../../domain/retention/rules.js';
import type { Details, Particulars } from '../../domain/signer/present.js';
import type { Identification, ImageName } from '../../domain/signer/state.js';
import type { Instant } from '../../domain/time.js';
import type { Database } from '../database.js';
import { isHeld } from '../retention/holds.js';
import { erased, lockSigner } from './lock.js';

type Owner = Pick<Identification, 'id' | 'signerId'>;
type Opening = Omit<Particulars, 'details' | 'notes'>;

export type Part =
  | { kind: 'opening'; name: ''; content: Opening }
  | { kind: 'details'; name: string; content: Details }
  | { kind: 'note'; name: string; content: string }
  | { kind: 'image'; name: `${string}/${ImageName}`; content: Buffer };

export interface ImageTicket extends Subject {
  submission: number;
  image: ImageName;
  /** The hash of the address of the provider that it was given to. */
  provider: string;
  expiresAt: Instant;
}

const TICKET = 'identification image ticket';

const contextOf = (id: string, { kind, name }: { kind: string; name: string }): string =>
  `identification/${id}/${kind}/${name}`;

export class IdentificationParts {
  constructor(private readonly db: Database) {}

  async add({ id, signerId }: Owner, parts: Part[]): Promise<void> {
    const data = parts.map((part) => {
      const plain = part.kind === 'image' ? part.content : JSON.stringify(part.content);
      const content = this.db.cipher.encrypt(plain, contextOf(id, part));
      return { identificationId: id, signerId, kind: part.kind, name: part.name, content };
    });
    await this.db.prisma.$transaction(async (tx) => {
      if ((await lockSigner(tx, signerId)).erasedAt) throw erased();
      await tx.identificationPart.createMany({ data, skipDuplicates: true });
    });
  }

  /** Null once the signer is erased. */
  async particularsOf({ id }: Owner): Promise<Particulars | null> {
    const { prisma, cipher } = this.db;
    const rows = await prisma.identificationPart.findMany({ where: { identificationId: id, kind: { not: 'image' } } });
    const all = <Content>(kind: Part['kind']): Record<string, Content> =>
      Object.fromEntries(
        rows
          .filter((row) => row.kind === kind)
          .map((row) => [row.name, JSON.parse(String(cipher.decrypt(row.content, contextOf(id, row)))) as Content]),
      );
    const opening = all<Opening>('opening')[''];
    return opening ? { ...opening, details: all<Details>('details'), notes: all<string>('note') } : null;
  }

  async image({ id }: Owner, submissionId: string, image: ImageName): Promise<Buffer | null> {
    const where = { identificationId: id, kind: 'image', name: `${submissionId}/${image}` };
    const row = await this.db.prisma.identificationPart.findFirst({ where });
    return row && this.db.cipher.decrypt(row.content, contextOf(id, row));
  }

  async deleteImages({ id, organizationId }: Subject): Promise<void> {
    await this.db.prisma.$transaction(async (tx) => {
      if (await isHeld(tx, [organizationId], [id])) throw onHold();
      await tx.identificationPart.deleteMany({ where: { identificationId: id, kind: 'image' } });
    });
  }

  /** What was stored for a request that then never took effect, and so has no timer. */
  async forgetOrphans(before: Date): Promise<void> {
    await this.db.prisma.$executeRaw`
      DELETE FROM "IdentificationPart" part WHERE part."createdAt" < ${before} AND NOT EXISTS (
        SELECT 1 FROM "Identification" owner WHERE owner.id = part."identificationId"
        AND (part.kind <> 'image' OR strpos(owner.snapshot::text, split_part(part.name, '/', 1)) > 0))`;
  }

  /** Stands in an address that opens one image for a while. Nothing is stored for it. */
  ticketFor(ticket: ImageTicket): string {
    return Buffer.from(this.db.cipher.encrypt(JSON.stringify(ticket), TICKET)).toString('base64url');
  }

  readTicket(token: string): ImageTicket | null {
    try {
      return JSON.parse(String(this.db.cipher.decrypt(Buffer.from(token, 'base64url'), TICKET))) as ImageTicket;
    } catch {
      return null;
    }
  }
}
