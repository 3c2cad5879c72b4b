import { connect } from 'node:net';
import { join } from 'node:path';
import { text } from 'node:stream/consumers';
import { fileURLToPath } from 'node:url';
import { toolPath } from '../tools.js';
import { workerServer } from './worker-server.js';

const SERVER = fileURLToPath(new URL('python-server.py', import.meta.url));
let server: ReturnType<typeof workerServer> | undefined;

/** Runs a script as `python ...args` would, with pyHanko already imported. Paths must be absolute. */
export async function runPythonScript(args: string[], timeLimit: number) {
  server ??= workerServer('python', { command: [toolPath('pyhanko'), SERVER], ready: /^Listening$/m });
  const socket = connect(join((await server).folder, 'socket'));
  socket.setTimeout(timeLimit, () => socket.destroy(new Error(`${args[0]} gave no answer in ${timeLimit / 1000} s`)));
  socket.write(`${JSON.stringify(args)}\n`);
  const answer = await text(socket);
  if (!answer) throw new Error(`Python died while it ran ${args[0]}`);
  const { code, stdout, stderr } = JSON.parse(answer);
  return { code, stdout: Buffer.from(stdout, 'base64'), stderr: Buffer.from(stderr, 'base64').toString() };
}
