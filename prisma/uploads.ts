import type { Size } from '../domain/dossier/fields/layout.js';
import type { Instant } from '../domain/time.js';
import { type Database, fromJson, toJson } from './database.js';
import type { Upload as Row } from './generated/client.js';

export interface Upload {
  id: string;
  name: string;
  hash: string;
  size: number;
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
    await prisma.upload.createMany({ data, skipDuplicates: true });
    return this.toUpload(await prisma.upload.findUniqueOrThrow({ where: { id: upload.id, organizationId } }));
  }

  async find(organizationId: string, ids: string[]): Promise<Map<string, Upload>> {
    const rows = await this.db.prisma.upload.findMany({ where: { organizationId, id: { in: ids } } });
    return new Map(rows.map((row) => [row.id, this.toUpload(row)]));
  }

  private toUpload({ id, name, hash, size, pages, certification, signaturesLeft, password, createdAt }: Row): Upload {
    return {
      id,
      name,
      hash,
      size,
      certification,
      signaturesLeft,
      pages: fromJson<Size[]>(pages),
      password: password ? this.db.cipher.decrypt(password, `upload/${id}`).toString() : undefined,
      createdAt: createdAt.toISOString(),
    };
  }
}
