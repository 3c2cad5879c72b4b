import type { ActivityInterceptorsFactory } from '@temporalio/worker';
import { recordKinds } from '../../domain/retention/rules.js';
import { workingFor } from '../../prisma/retention/needs.js';
import type { Dependencies } from '../dependencies.js';

const OF_A_RECORD = new RegExp(`^(?:${recordKinds.join('|')})/([\\da-f-]{36})$`);

/**
 * Ties the files and certificates that an activity makes to its workflow's record, so that an erasure finds them all.
 * Any other activity, such as a batch's, counts as a request.
 */
export const forItsRecord =
  ({ records }: Dependencies): ActivityInterceptorsFactory =>
  ({ info }) => ({
    inbound: {
      execute(input, next) {
        const recordId = OF_A_RECORD.exec(info.workflowExecution?.workflowId ?? '')?.[1];
        if (recordId) return workingFor(recordId, () => next(input));
        return records.needs.during(async (end) => {
          const result: unknown = await next(input);
          await end('done');
          return result;
        });
      },
    },
  });
