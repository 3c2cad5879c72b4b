export const UPKEEP_WORKFLOW = 'upkeep';

/** Of its Schedule, and the start of its runs' ids. Installations may share a namespace, but not a task queue. */
export const upkeepIdOf = (taskQueue: string): string => `upkeep/${taskQueue}`;
