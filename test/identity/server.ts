import { createServer, type IncomingMessage, type ServerResponse } from 'node:http';
import type { AddressInfo } from 'node:net';
import { text } from 'node:stream/consumers';

/** As `localhost`, it is another site than the service on 127.0.0.1. */
export async function listen(handle: (request: IncomingMessage, response: ServerResponse) => unknown) {
  const server = createServer((request, response) => {
    if (site.isDown) return request.socket.destroy();
    site.seen.push(`${request.url} ${JSON.stringify(request.headers)}`);
    // As many providers do, it cuts a window off from its opener.
    response.setHeader('Cross-Origin-Opener-Policy', 'same-origin');
    const { pathname, searchParams } = new URL(request.url!, site.url);
    if (pathname === '/favicon.ico') return response.writeHead(204).end();
    if (pathname !== '/') return handle(request, response);
    response.removeHeader('Cross-Origin-Opener-Policy');
    const framed = searchParams.get('frame');
    html(response, framed ? `<iframe title="Sign" src="${framed}" width="900" height="700"></iframe>` : 'Welcome');
  });
  await new Promise<void>((resolve) => server.listen(0, '127.0.0.1', resolve));
  const site = {
    url: `http://localhost:${(server.address() as AddressInfo).port}`,
    isDown: false,
    /** The address and the headers of each request. */
    seen: [] as string[],
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
  return site;
}

export const html = (response, body: string) =>
  response.writeHead(200, { 'Content-Type': 'text/html' }).end(`<!doctype html><title>Provider</title>${body}`);

export const LOGIN_FORM =
  '<form method="post"><input name="login" aria-label="Login"><button>Log in</button><button name="cancel">Cancel</button></form>';

export const formOf = async (request) => new URLSearchParams(await text(request));
