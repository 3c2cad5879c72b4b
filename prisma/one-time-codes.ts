import { randomInt } from 'node:crypto';
import type { Database } from './database.js';

export class OneTimeCodes {
  constructor(private readonly db: Database) {}

  /** Drawn on first use and the same ever after, so that no digit passes through a workflow. */
  async digitsOf(id: string, binding: string): Promise<string> {
    const { prisma, cipher } = this.db;
    const context = `code/${id}/${binding}`;
    const digits = cipher.encrypt(String(randomInt(1_000_000)).padStart(6, '0'), context);
    await prisma.oneTimeCode.createMany({ data: { id, digits }, skipDuplicates: true });
    const row = await prisma.oneTimeCode.findUniqueOrThrow({ where: { id } });
    return cipher.decrypt(row.digits, context).toString();
  }

  sessionFor(seed: string): string {
    return this.db.cipher.secretFor(`session/${seed}`);
  }

  /** A token that a browser keeps for us. It can neither read nor change it, nor use it under another `binding`. */
  wrap(text: string, binding: string): string {
    return Buffer.from(this.db.cipher.encrypt(text, binding)).toString('base64url');
  }

  unwrap(token: string, binding: string): string | null {
    try {
      return this.db.cipher.decrypt(Buffer.from(token, 'base64url'), binding).toString();
    } catch {
      return null;
    }
  }

  async forgetBefore(time: Date): Promise<void> {
    await this.db.prisma.oneTimeCode.deleteMany({ where: { createdAt: { lt: time } } });
  }
}
