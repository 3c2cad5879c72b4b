import type { Size } from '../domain/dossier/fields/layout.js';
import type { Offered } from '../domain/dossier/fields/values.js';
import type { Instant } from '../domain/time.js';
import { type Database, fromJson, toJson } from './database.js';
import type { Upload as Row } from './generated/client.js';
import { claim, isInRequest, keepFiles } from './retention/needs.js';

export interface Upload {
  id: string;
  /** A PDF to sign has no extension here. Any other file has. */
  name: string;
  hash: string;
  size: number;
  contentType: string;
  /** The upload that it was converted from. */
  derivativeOf: string | null;
  /** Set for a file that is signed and is no PDF. With neither this nor pages, it can only be attached. */
  format?: 'xades' | 'cades' | undefined;
  pages: Size[];
  certification: number | null;
  signaturesLeft: number | null;
  password: string | undefined;
  createdAt: Instant;
}

export class Uploads {
  constructor(private readonly db: Database) {}

  async create(organizationId: string, { pages, password, ...upload }: Omit<Upload, 'createdAt'>): Promise<Upload> {
    const { prisma, cipher } = this.db;
    const encrypted = password === undefined ? null : cipher.encrypt(password, `upload/${upload.id}`);
    const data = { ...upload, organizationId, pages: toJson(pages), password: encrypted };
    await prisma.$transaction(async (tx) => {
      await tx.upload.createMany({ data, skipDuplicates: true });
      await keepFiles(tx, upload.id, [upload.hash, ...(upload.derivativeOf ? [upload.derivativeOf] : [])]);
    });
    return this.toUpload(await prisma.upload.findUniqueOrThrow({ where: { id: upload.id, organizationId } }));
  }

  async find(organizationId: string, ids: string[]): Promise<Map<string, Upload>> {
    const rows = await this.db.prisma.upload.findMany({ where: { organizationId, id: { in: ids } } });
    return new Map(rows.map((row) => [row.id, this.toUpload(row)]));
  }

  /** For something new to build on: those that it gives are not removed while the request runs. */
  async take(organizationId: string, ids: string[]): Promise<Map<string, Upload>> {
    const own = await this.find(organizationId, ids);
    if (own.size === 0 || !isInRequest()) return own;
    await claim(this.db, [...own.keys()]);
    return this.find(organizationId, ids);
  }

  /** Notes a signer's file, unless `limit` others came through their link. */
  offer(organizationId: string, inviteId: string, { fieldId, attachment }: Offered, limit: number): Promise<boolean> {
    return this.db.prisma.$transaction(async (prisma) => {
      // Uploads that arrive at once are counted in turn.
      await prisma.$executeRaw`SELECT pg_advisory_xact_lock(hashtextextended(${inviteId}, 0))`;
      const others = await prisma.signerAttachment.count({
        where: { organizationId, inviteId, id: { not: attachment.id } },
      });
      if (others >= limit) return false;
      const data = { ...attachment, organizationId, inviteId, fieldId };
      await prisma.signerAttachment.createMany({ data, skipDuplicates: true });
      const { subjectId } = await prisma.link.findUniqueOrThrow({ where: { id: inviteId } });
      await keepFiles(prisma, subjectId, [attachment.hash]);
      return true;
    });
  }

  async offeredThrough(organizationId: string, inviteId: string): Promise<Offered[]> {
    const rows = await this.db.prisma.signerAttachment.findMany({ where: { organizationId, inviteId } });
    return rows.map(({ fieldId, id, name, hash, size, contentType }) => ({
      fieldId,
      attachment: { id, name, hash, size, contentType },
    }));
  }

  private toUpload({ pages, password, createdAt, format, ...row }: Row): Upload {
    return {
      ...row,
      format: (format ?? undefined) as Upload['format'],
      pages: fromJson<Size[]>(pages),
      password: password ? this.db.cipher.decrypt(password, `upload/${row.id}`).toString() : undefined,
      createdAt: createdAt.toISOString(),
    };
  }
}
