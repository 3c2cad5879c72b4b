// The production commands, which use an outside Postgres, Temporal and SMTP server.
import { parseArgs } from 'node:util';
import { withLifetime } from './lifetime.js';
import { parseSettings } from './settings.js';

export async function serveCommand(args: string[], parts: { api: boolean; worker: boolean }) {
  parseArgs({ args });
  const settings = parseSettings(process.env);
  await withLifetime(async (lifetime) => {
    const { startService } = await import('./service.js');
    const { url } = await lifetime.start(startService(settings, parts));
    const doing = [
      ...(parts.api ? [`listening on ${url}`] : []),
      ...(parts.worker ? [`working on the task queue ${settings.temporal.taskQueue}`] : []),
    ];
    console.log(`Countersign is ready, ${doing.join(' and ')}`);
    await lifetime.ended();
  });
}

export async function recoverCommand(args: string[]) {
  parseArgs({ args });
  const settings = parseSettings(process.env);
  const { recoverWorkflows } = await import('./service.js');
  const { open, started } = await recoverWorkflows(settings);
  console.log(`Open records: ${open}. Workflows started: ${started}.`);
}
