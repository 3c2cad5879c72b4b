import { once } from 'node:events';
import { createServer, type ServerResponse } from 'node:http';
import { text } from 'node:stream/consumers';
import { afterEach } from '@jest/globals';

export interface Received {
  method: string;
  url: string;
  headers: Record<string, string>;
  body: string;
}

const stops: (() => void)[] = [];
afterEach(() => stops.splice(0).forEach((stop) => stop()));

/** An HTTP server on loopback for one test. `answer` gives a status, or uses the response itself. */
export async function receiver(answer: (request: Received, response: ServerResponse) => unknown = () => 204) {
  const requests: Received[] = [];
  let connections = 0;
  const server = createServer((request, response) => {
    void text(request).then(async (body) => {
      const received = { method: request.method, url: request.url, headers: request.headers, body } as Received;
      requests.push(received);
      const status = await answer(received, response);
      if (typeof status === 'number') response.writeHead(status).end();
    });
  });
  server.on('connection', () => connections++);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as any;
  const stop = () => server.close().closeAllConnections();
  stops.push(stop);
  return { url: `http://127.0.0.1:${port}`, port, requests, connections: () => connections, stop };
}
