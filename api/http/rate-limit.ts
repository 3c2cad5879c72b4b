import type { Response } from 'express';
import { wait } from '../../domain/errors.js';
import type { Dependencies } from '../dependencies.js';

export interface Rate {
  /** Whose requests are counted. */
  of: string;
  perMinute: number;
}

export async function limitRate({ records }: Dependencies, response: Response, rate: Rate | undefined): Promise<void> {
  if (!rate || rate.perMinute === 0) return;
  const { count, secondsLeft } = await records.counters.hit(`requests/${rate.of}`, 60);
  response.set({
    'X-RateLimit-Limit': String(rate.perMinute),
    'X-RateLimit-Remaining': String(Math.max(rate.perMinute - count, 0)),
    'X-RateLimit-Reset': String(Math.ceil(Date.now() / 1000) + secondsLeft),
  });
  if (count <= rate.perMinute) return;
  throw wait(
    'rate_limited',
    `The limit is ${rate.perMinute} requests a minute. Try again in ${secondsLeft} seconds.`,
    secondsLeft,
  );
}
