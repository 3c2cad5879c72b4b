import { randomUUID } from 'node:crypto';
import { Refusal } from '../domain/errors.js';
import type { Database } from './database.js';
import { idsOfAnswer } from './retention/answers.js';

export interface Attempt {
  scope: string;
  key: string;
  fingerprint: string;
}

export interface Claim extends Attempt {
  seed: string;
  answer: string | null;
}

const contextOf = ({ scope, key }: Pick<Attempt, 'scope' | 'key'>): string => `answer/${scope}/${key}`;

export class IdempotencyKeys {
  private hasOldAnswers = true;

  constructor(private readonly db: Database) {}

  private open(attempt: Pick<Attempt, 'scope' | 'key'>, answer: Uint8Array): string {
    if (answer.length > 0) return this.db.cipher.decrypt(answer, contextOf(attempt)).toString();
    throw new Refusal('erased', 'What this Idempotency-Key made has been erased since. Use a new key.');
  }

  /** Gives the first attempt with this key, which may be this one. */
  async claim({ scope, key, fingerprint }: Attempt): Promise<Claim> {
    const [row] = await this.db.prisma.$queryRaw<{ fingerprint: string; seed: string; answer: Uint8Array | null }[]>`
      INSERT INTO "IdempotencyKey" (scope, key, fingerprint, seed)
      VALUES (${scope}, ${key}, ${fingerprint}, ${randomUUID()}::uuid)
      ON CONFLICT (scope, key) DO UPDATE SET key = EXCLUDED.key
      RETURNING fingerprint, seed, answer`;
    if (!row) throw new Error('An upsert returned no row');
    const claim = { scope, key, ...row };
    return { ...claim, answer: row.answer && this.open(claim, row.answer) };
  }

  /** Of two attempts at once, the first to finish gives the answer to both. */
  async settle(claim: Claim, answer: string, path: string): Promise<string> {
    const { scope, key, fingerprint, seed } = claim;
    const encrypted = this.db.cipher.encrypt(answer, contextOf(claim));
    const [row] = await this.db.prisma.$queryRaw<{ answer: Uint8Array }[]>`
      INSERT INTO "IdempotencyKey" (scope, key, fingerprint, seed, answer, about)
      VALUES (${scope}, ${key}, ${fingerprint}, ${seed}::uuid, ${encrypted}, ${idsOfAnswer(scope + path, answer)}::text[])
      ON CONFLICT (scope, key) DO UPDATE SET answer = COALESCE("IdempotencyKey".answer, EXCLUDED.answer),
        about = COALESCE("IdempotencyKey".about, EXCLUDED.about)
      WHERE "IdempotencyKey".seed = EXCLUDED.seed
      RETURNING answer`;
    return row ? this.open(claim, row.answer) : answer;
  }

  /** Says what the answers from before an upgrade are about, so that an erasure finds them too. */
  async indexOldAnswers(): Promise<void> {
    const { prisma } = this.db;
    while (this.hasOldAnswers) {
      const rows = await prisma.$queryRaw<{ scope: string; key: string; answer: Uint8Array }[]>`
        SELECT scope, key, answer FROM "IdempotencyKey" WHERE about IS NULL AND answer IS NOT NULL LIMIT 100`;
      for (const { answer, ...where } of rows) {
        const about = idsOfAnswer(where.scope, this.open(where, answer));
        await prisma.idempotencyKey.updateMany({ where, data: { about } });
      }
      this.hasOldAnswers = rows.length > 0;
    }
  }

  async release({ scope, key, seed }: Claim): Promise<void> {
    await this.db.prisma.idempotencyKey.deleteMany({ where: { scope, key, seed, answer: null } });
  }

  async forgetBefore(time: Date): Promise<void> {
    await this.db.prisma.idempotencyKey.deleteMany({ where: { createdAt: { lt: time } } });
  }
}
