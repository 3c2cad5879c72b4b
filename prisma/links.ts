import { createHash, randomBytes } from 'node:crypto';
import type { Dossier, Invite } from '../domain/dossier/state.js';
import { type Database, fromJson } from './database.js';

export interface Link {
  inviteId: string;
  inviteeId: string;
  dossier: Dossier;
}

const hashOf = (token: string): string => createHash('sha256').update(token).digest('hex');

export class Links {
  constructor(private readonly db: Database) {}

  /** Made on first use and the same ever after, so that no token passes through a workflow. */
  async tokenOf(dossier: Dossier, { id: inviteId, inviteeId }: Invite): Promise<string> {
    const { prisma, cipher } = this.db;
    const context = `link/${inviteId}`;
    // Letters and digits only: mail clients drop a dash or an underscore from the end of a link.
    const token = randomBytes(20).toString('hex');
    const data = { inviteId, inviteeId, dossierId: dossier.id, tokenHash: hashOf(token) };
    const { count } = await prisma.link.createMany({
      data: { ...data, token: cipher.encrypt(token, context) },
      skipDuplicates: true,
    });
    if (count === 1) return token;
    const row = await prisma.link.findUniqueOrThrow({ where: { inviteId, dossierId: dossier.id } });
    return cipher.decrypt(row.token, context).toString();
  }

  async find(token: string): Promise<Link | null> {
    const row = await this.db.prisma.link.findUnique({
      where: { tokenHash: hashOf(token) },
      select: { inviteId: true, inviteeId: true, dossier: { select: { snapshot: true } } },
    });
    return row && { ...row, dossier: fromJson<Dossier>(row.dossier.snapshot) };
  }
}
