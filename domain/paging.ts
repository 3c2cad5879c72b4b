/** Lists that are paged by a cursor, newest first. */
import { z } from 'zod';
import { id } from './schemas.js';
import type { Instant } from './time.js';

export interface Place {
  id: string;
  createdAt: Instant;
}

export const pageQuery = z.object({
  limit: z.coerce.number().int().min(1).max(100).default(25),
  cursor: z
    .string()
    .refine(
      (text) => /^\d{13}_/.test(text) && id.safeParse(text.slice(14)).success,
      'Must be the nextCursor of an earlier page.',
    )
    .optional(),
});

/** `find` gives so many of those that come after a place. */
export async function pageOf<Item extends Place>(
  { limit, cursor }: z.infer<typeof pageQuery>,
  find: (count: number, after?: Place) => Promise<Item[]>,
): Promise<{ items: Item[]; nextCursor: string | null }> {
  const [time, last] = cursor?.split('_') ?? [];
  const found = await find(limit + 1, last ? { id: last, createdAt: new Date(Number(time)).toISOString() } : undefined);
  const end = found.length > limit ? found[limit - 1] : undefined;
  return { items: found.slice(0, limit), nextCursor: end ? `${Date.parse(end.createdAt)}_${end.id}` : null };
}
