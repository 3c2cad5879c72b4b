import { z } from 'zod';
import { id, instant } from '../schemas.js';

const party = z.object({ uuid: id, name: z.string() });

export const connectionAnswer = z
  .object({
    connectionId: id,
    status: z.enum(['REQUESTED', 'ACCEPTED', 'REJECTED']),
    applicant: party,
    guarantor: party,
    customerId: z.string().nullable(),
    createdAt: instant,
  })
  .meta({ id: 'Connection' });

export type Connection = z.infer<typeof connectionAnswer>;
