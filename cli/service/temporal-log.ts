import { type LogLevel, type LogMetadata, Runtime } from '@temporalio/worker';
import type { Logger } from 'pino';

let installed = false;

/** Sends the SDK's log to ours, and leaves the handling of signals to the command. */
export function installRuntime(log: Logger): void {
  if (installed) return;
  installed = true;
  const write = (level: LogLevel, message: string, { error, taskToken: _token, ...meta }: LogMetadata = {}): void => {
    // The outbound queue's worker has no workflows on purpose.
    const isNews = level === 'WARN' && !message.startsWith('No workflows registered');
    const ours = level === 'ERROR' ? 'error' : isNews ? 'warn' : 'debug';
    log[ours]({ ...meta, err: error as unknown }, message);
  };
  const at = (level: LogLevel) => (message: string, meta?: LogMetadata) => write(level, message, meta);
  Runtime.install({
    shutdownSignals: [],
    logger: { log: write, trace: () => {}, debug: at('DEBUG'), info: at('INFO'), warn: at('WARN'), error: at('ERROR') },
    telemetryOptions: { logging: { filter: { core: 'WARN', other: 'ERROR' }, forward: {} } },
  });
}
