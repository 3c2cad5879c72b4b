import { randomBytes } from 'node:crypto';
import { Refusal } from '../domain/errors.js';
import type { Subject } from '../domain/lifecycle.js';
import { sha256 } from '../domain/sha256.js';
import type { Database } from './database.js';

/** What a link opens, and the first part of its path. */
const PREFIXES = {
  invite: 's',
  consent: 'consent',
  shown: 'shown',
  prepare: 'p',
  copy: 'c',
  beneficiary: 'g',
  identification: 'i',
  review: 'r',
};

export type Purpose = keyof typeof PREFIXES;

export interface Link {
  id: string;
  subject: Subject;
  path: string;
}

export class Links {
  constructor(private readonly db: Database) {}

  /** Made on first use and the same ever after, so that no token passes through a workflow. */
  async pathOf({ id: subjectId, organizationId }: Subject, purpose: Purpose, id: string): Promise<string> {
    const { prisma, cipher } = this.db;
    const context = `link/${id}`;
    // Letters and digits only: mail clients drop a dash or an underscore from the end of a link.
    const fresh = randomBytes(20).toString('hex');
    const data = {
      id,
      purpose,
      subjectId,
      organizationId,
      tokenHash: sha256(fresh),
      token: cipher.encrypt(fresh, context),
    };
    const { count } = await prisma.link.createMany({ data, skipDuplicates: true });
    const row = count === 1 ? data : await prisma.link.findUniqueOrThrow({ where: { id, purpose, subjectId } });
    return `/${PREFIXES[purpose]}/${cipher.decrypt(row.token, context).toString()}`;
  }

  async find(purpose: Purpose, token: string): Promise<Link | null> {
    const row = await this.db.prisma.link.findUnique({ where: { tokenHash: sha256(token), purpose } });
    if (!row) return null;
    if (row.token.length === 0) throw new Refusal('erased', 'What this link opened was erased, for good.');
    return {
      id: row.id,
      subject: { id: row.subjectId, organizationId: row.organizationId },
      path: `/${PREFIXES[purpose]}/${token}`,
    };
  }
}
