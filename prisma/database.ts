import type { Cipher } from './cipher.js';
import type { Prisma, PrismaClient } from './generated/client.js';

/** What every group of queries works with. */
export interface Database {
  prisma: PrismaClient;
  cipher: Cipher;
}

/** Our stored types are plain JSON, which Prisma's own JSON type cannot see through an interface. */
export const toJson = (value: object): Prisma.InputJsonValue => value as Prisma.InputJsonValue;

export const fromJson = <T>(value: Prisma.JsonValue): T => value as T;
