import { randomUUID } from 'node:crypto';
import type { Database } from './database.js';

export interface Attempt {
  scope: string;
  key: string;
  fingerprint: string;
}

export interface Claim extends Attempt {
  seed: string;
  answer: string | null;
}

const contextOf = ({ scope, key }: Attempt): string => `answer/${scope}/${key}`;

export class IdempotencyKeys {
  constructor(private readonly db: Database) {}

  /** Gives the first attempt with this key, which may be this one. */
  async claim({ scope, key, fingerprint }: Attempt): Promise<Claim> {
    const [row] = await this.db.prisma.$queryRaw<{ fingerprint: string; seed: string; answer: Uint8Array | null }[]>`
      INSERT INTO "IdempotencyKey" (scope, key, fingerprint, seed)
      VALUES (${scope}, ${key}, ${fingerprint}, ${randomUUID()}::uuid)
      ON CONFLICT (scope, key) DO UPDATE SET key = EXCLUDED.key
      RETURNING fingerprint, seed, answer`;
    if (!row) throw new Error('An upsert returned no row');
    const claim = { scope, key, ...row };
    return { ...claim, answer: row.answer && this.db.cipher.decrypt(row.answer, contextOf(claim)).toString() };
  }

  /** Of two attempts at once, the first to finish gives the answer to both. */
  async settle(claim: Claim, answer: string): Promise<string> {
    const { scope, key, fingerprint, seed } = claim;
    const encrypted = this.db.cipher.encrypt(answer, contextOf(claim));
    const [row] = await this.db.prisma.$queryRaw<{ answer: Uint8Array }[]>`
      INSERT INTO "IdempotencyKey" (scope, key, fingerprint, seed, answer)
      VALUES (${scope}, ${key}, ${fingerprint}, ${seed}::uuid, ${encrypted})
      ON CONFLICT (scope, key) DO UPDATE SET answer = COALESCE("IdempotencyKey".answer, EXCLUDED.answer)
      WHERE "IdempotencyKey".seed = EXCLUDED.seed
      RETURNING answer`;
    return row ? this.db.cipher.decrypt(row.answer, contextOf(claim)).toString() : answer;
  }

  async release({ scope, key, seed }: Claim): Promise<void> {
    await this.db.prisma.idempotencyKey.deleteMany({ where: { scope, key, seed, answer: null } });
  }

  async forgetBefore(time: Date): Promise<void> {
    await this.db.prisma.idempotencyKey.deleteMany({ where: { createdAt: { lt: time } } });
  }
}
