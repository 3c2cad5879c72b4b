import type { RequestHandler } from 'express';
import type { Dependencies } from '../dependencies.js';

/**
 * Keeps the files that a request stores, and the uploads that it builds on, from being removed under it. After a
 * failure or a broken connection it may yet take effect, so they stay kept until that lapses.
 */
export const keepInFlight =
  ({ records, log }: Dependencies): RequestHandler =>
  (_request, response, next) =>
    records.needs.during((end) => {
      response.on('finish', () => {
        if (response.statusCode >= 500) return;
        end(response.statusCode >= 400 ? 'refused' : 'done').catch((error: unknown) =>
          log.warn({ err: error }, "Could not let go of a request's files. They are kept for a day"),
        );
      });
      next();
    });
