import { isGrpcServiceError } from '@temporalio/client';

const UNIMPLEMENTED = 12;

/** Whether a call failed because this Temporal server has no Schedules. */
export const hasNoSchedules = (error: unknown): boolean =>
  error instanceof Error && isGrpcServiceError(error.cause) && Number(error.cause.code) === UNIMPLEMENTED;
