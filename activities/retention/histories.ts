import { type Client, isGrpcServiceError, WorkflowNotFoundError } from '@temporalio/client';

const GRPC_NOT_FOUND = 5;

async function runsOf(temporal: Client, workflowId: string): Promise<Set<string>> {
  const runs = new Set<string>();
  for await (const { runId } of temporal.workflow.list({ query: `WorkflowId = "${workflowId}"` })) runs.add(runId);
  // The list lags behind, so it may lack the newest.
  try {
    runs.add((await temporal.workflow.getHandle(workflowId).describe()).runId);
  } catch (error) {
    if (!(error instanceof WorkflowNotFoundError)) throw error;
  }
  return runs;
}

/** Has Temporal delete every run of a workflow, which it does in its own time. True once there is none. */
export async function deleteHistories(temporal: Client, workflowId: string): Promise<boolean> {
  const runs = await runsOf(temporal, workflowId);
  for (const runId of runs) {
    await temporal.workflowService
      .deleteWorkflowExecution({ namespace: temporal.options.namespace, workflowExecution: { workflowId, runId } })
      .catch((error: unknown) => {
        if (!isGrpcServiceError(error) || Number(error.code) !== GRPC_NOT_FOUND) throw error;
      });
  }
  return runs.size === 0;
}
