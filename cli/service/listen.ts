import { once } from 'node:events';
import { createServer, type RequestListener } from 'node:http';
import type { AddressInfo } from 'node:net';

export interface Listener {
  url: string;
  /** Requests that came before this are held until now. */
  serve(app: RequestListener): void;
  close(): Promise<void>;
}

const DRAIN_MS = 5000;

export async function listen(host: string, port: number, setting: string): Promise<Listener> {
  let serve: Listener['serve'] = () => {};
  const app = new Promise<RequestListener>((resolve) => (serve = resolve));
  // Longer than a proxy's usual 60 s, or the proxy would send on a connection that we have just closed.
  const server = createServer({ keepAliveTimeout: 65_000 }, (request, response) => {
    void app.then((listener) => listener(request, response));
  });
  await once(server.listen(port, host), 'listening').catch(({ code }: NodeJS.ErrnoException) => {
    const cause = code === 'EADDRINUSE' ? 'it is taken' : code;
    const message = `Cannot listen on port ${port} of ${host} (${setting}, COUNTERSIGN_HOST): ${cause}.`;
    throw Object.assign(new Error(message), { code });
  });
  return {
    url: `http://${host.includes(':') ? `[${host}]` : host}:${(server.address() as AddressInfo).port}`,
    serve,
    async close() {
      const idle = setInterval(() => server.closeIdleConnections(), 50);
      const all = setTimeout(() => server.closeAllConnections(), DRAIN_MS);
      await new Promise((resolve) => server.close(resolve));
      clearInterval(idle);
      clearTimeout(all);
    },
  };
}
