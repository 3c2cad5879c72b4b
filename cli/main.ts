#!/usr/bin/env node
import { readFileSync } from 'node:fs';
import { closest, distance } from 'fastest-levenshtein';
import { codeOf, messageOf, UsageError } from './errors.js';

interface Command {
  summary: string;
  /** Left out where the command answers --help itself. */
  help?: string;
  /** Imports its code only when it runs, so that `sign` does not load a server. */
  run(args: string[]): Promise<number | void>;
}

const FROM_ENVIRONMENT = `Settings come from the environment. These are needed:
  DATABASE_URL, TEMPORAL_ADDRESS, COUNTERSIGN_PUBLIC_URL, COUNTERSIGN_MASTER_KEY, COUNTERSIGN_OPERATOR_KEY,
  COUNTERSIGN_FILES_DIR, COUNTERSIGN_SMTP_URL, COUNTERSIGN_MAIL_FROM
docs/running.md describes them and the optional ones.`;

const serving = (summary: string, parts: { api: boolean; worker: boolean }): Command => ({
  summary,
  help: FROM_ENVIRONMENT,
  run: async (args) => (await import('./serve.js')).serveCommand(args, parts),
});

const COMMANDS: Record<string, Command> = {
  dev: {
    summary: 'Run everything on this machine: Postgres, Temporal, the API, a worker and a mailbox',
    help: `  --data DIR  Where everything is kept (default .countersign)
  --port N    The API's port (default 3000; 0 takes any)`,
    run: async (args) => (await import('./dev/command.js')).devCommand(args),
  },
  demo: {
    summary: 'Take a sample dossier and a sample guarantee through their lives, and leave the signed files',
    help: '  --out DIR  Where the files are left (default countersign-demo)',
    run: async (args) => (await import('./demo.js')).demoCommand(args),
  },
  api: serving('Run the API and the signing page', { api: true, worker: false }),
  worker: serving('Run a worker', { api: false, worker: true }),
  serve: serving('Run the API and a worker in one process', { api: true, worker: true }),
  recover: {
    summary: 'Start a workflow for every open record that has none',
    help: FROM_ENVIRONMENT,
    run: async (args) => (await import('./serve.js')).recoverCommand(args),
  },
  sign: {
    summary: 'Sign a file with a PKCS#12 key, with no server',
    run: async (args) => (await import('./sign.js')).signCommand(args),
  },
  extend: {
    summary: "Raise a file's signatures to a long-term level, with no server",
    run: async (args) => (await import('./extend.js')).extendCommand(args),
  },
  timestamp: {
    summary: 'Timestamp any file, with no server',
    run: async (args) => (await import('./timestamp.js')).timestampCommand(args),
  },
  verify: {
    summary: "Check a dossier's ZIP, an archive or any signed file, with no server",
    help: `  FILE                  A dossier's ZIP, a PDF, a CAdES or XAdES signature, or a TSR or TSD timestamp
  PART [PART...]        One part of an archive, or all of its parts
  --trust FILE          The roots to trust, as PEM, DER or a trusted list, such as the service's /pki/root.pem.
                        May be repeated. Without it a signed file can be intact, but not valid
  --content FILE        What a detached signature or a timestamp is of
  --at TIME             Judge for this date or instant, and not for now
  --offline             Ask no OCSP responder and fetch no CRL
  --require-revocation  Take no certificate for good unless OCSP or a CRL says so
  --password TEXT       The PDF's password, if it needs one to open
  --json                Print the verdict as JSON

Exits 0 when the file is valid, 1 when it is not, and 2 when it cannot be read.`,
    run: async (args) => (await import('./verify/command.js')).verifyCommand(args),
  },
};

const HELP = `Usage: countersign COMMAND [OPTIONS]

${Object.entries(COMMANDS)
  .map(([name, { summary }]) => `  ${name.padEnd(11)}${summary}`)
  .join('\n')}

"countersign COMMAND --help" describes a command, and "countersign --version" gives the version.`;

const isHelp = (arg: string) => arg === '--help' || arg === '-h';

function version() {
  const manifest = readFileSync(new URL('../../package.json', import.meta.url), 'utf8');
  return (JSON.parse(manifest) as { version: string }).version;
}

async function main([name = '--help', ...args]: string[]) {
  if (isHelp(name) || name === 'help') return console.log(HELP);
  if (name === '--version' || name === '-v') return console.log(version());
  const command = Object.hasOwn(COMMANDS, name) ? COMMANDS[name] : undefined;
  if (!command) {
    const meant = closest(name, Object.keys(COMMANDS));
    throw new UsageError(
      `There is no command "${name}".${distance(name, meant) <= 2 ? ` Did you mean "${meant}"?` : ''}`,
    );
  }
  if (command.help && args.some(isHelp)) {
    return console.log(`countersign ${name}: ${command.summary}\n\n${command.help}`);
  }
  return command.run(args);
}

function report(error: unknown) {
  console.error(process.env.COUNTERSIGN_LOG_LEVEL === 'debug' ? error : `countersign: ${messageOf(error)}`);
  if (!(error instanceof UsageError || codeOf(error)?.startsWith('ERR_PARSE_ARGS'))) return 1;
  console.error('See "countersign --help".');
  return 2;
}

// A closed terminal or pipe must not break off an orderly stop.
for (const stream of [process.stdout, process.stderr]) stream.on('error', () => {});

process.exitCode = (await main(process.argv.slice(2)).catch(report)) ?? 0;
// Temporal's native handles can outlive a failed start. The timer leaves output time to drain.
setTimeout(() => process.exit(), 500).unref();
