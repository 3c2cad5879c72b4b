// A real FreeRADIUS on a loopback port, and a relay that can lose and repeat datagrams.
import { spawn } from 'node:child_process';
import { createSocket } from 'node:dgram';
import { once } from 'node:events';
import { mkdtemp, rm, writeFile } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toolPath } from '../support/tools.js';

export const SECRET = 'a secret of the tests';
export const LONG_PASSCODE = 'Ünïcode, and longer than two blocks of sixteen';

// Ada gives her PIN and is then asked for a token code. Bob gives one at once. A token code is 77 and four more digits,
// and the cache remembers those that were used.
const configuration = (folder: string, port: number) => `
name = radiusd
run_dir = ${folder}
logdir = ${folder}
security {
  reject_delay = 0
}
client tests {
  ipaddr = 127.0.0.1
  secret = "${SECRET}"
  require_message_authenticator = yes
}
modules {
  always reject {
    rcode = reject
  }
  always handled {
    rcode = handled
  }
  cache used {
    key = "%{User-Name}/%{User-Password}"
    ttl = 600
    update {
      &control:Tmp-String-0 := "used"
    }
  }
}
server default {
  listen {
    type = auth
    ipaddr = 127.0.0.1
    port = ${port}
  }
  authorize {
    update reply {
      &Message-Authenticator := 0x00
    }
    if (&User-Name == "ada" && !&State) {
      if (&User-Password != "pin-of-ada") {
        reject
      }
      update {
        &reply:State := 0x00ff7374617465
        &reply:Reply-Message := "Enter the code on token <0042>."
        &control:Response-Packet-Type := Access-Challenge
      }
      handled
    }
    if (&User-Name == "ada" && &State != 0x00ff7374617465) {
      reject
    }
    if (&User-Password !~ /^77[0-9]{4}$/ && &User-Password != "${LONG_PASSCODE}") {
      reject
    }
    used
    if (&control:Tmp-String-0 && ok) {
      reject
    }
    update {
      &control:Auth-Type := Accept
      &reply:Filter-Id := "%{User-Name}@example.com"
      &reply:Session-Timeout := 600
      &reply:Framed-IP-Address := 192.0.2.7
      &reply:Cisco-AVPair += "token=0042"
      &reply:Cisco-AVPair += "group=signers"
      &reply:Reply-Message := "Accepted %{User-Password}"
      &reply:Class := 0x00010203040506ff
      &reply:Tunnel-Password := "tunnel secret"
      &reply:MS-MPPE-Recv-Key := 0x000102030405060708090a0b0c0d0e0f
    }
    if (&User-Name == "ada") {
      update reply {
        &Callback-Id := "Augusta Ada Quill"
      }
    }
  }
  authenticate {
  }
}
`;

export async function udpSocket() {
  const socket = createSocket('udp4').bind(0, '127.0.0.1');
  await once(socket, 'listening');
  return socket;
}

export async function startFreeRadius() {
  const folder = await mkdtemp(join(tmpdir(), 'countersign-radius-'));
  const probe = await udpSocket();
  const { port } = probe.address();
  await writeFile(join(folder, 'radiusd.conf'), configuration(folder, port), { mode: 0o600 });
  await once(probe.close(), 'close');
  const child = spawn(toolPath('freeradius'), ['-f', '-l', 'stdout', '-d', folder, '-n', 'radiusd']);
  const ended = once(child, 'exit');
  let log = '';
  await new Promise((resolve, reject) => {
    child.stdout.on('data', (text) => /Ready to process/.test((log += text)) && resolve(null));
    void ended.then(() => reject(new Error(`FreeRADIUS ended:\n${log}`)), reject);
  });
  return {
    port,
    async stop() {
      child.kill();
      await ended;
      await rm(folder, { recursive: true, force: true });
    },
  };
}

/** Stands between a client and the server. Each hook gives the datagrams to pass on in the place of the one it got. */
export async function startRelay(serverPort: number) {
  const [front, back] = await Promise.all([udpSocket(), udpSocket()]);
  const open = [front, back];
  const relay = {
    port: front.address().port,
    requests: [] as Buffer[],
    replies: [] as Buffer[],
    clientPort: 0,
    onRequest: (datagram: Buffer) => [datagram],
    onReply: (datagram: Buffer) => [datagram],
    pass: (datagram: Buffer) => back.send(datagram, serverPort, '127.0.0.1'),
    stop: () => open.splice(0).forEach((socket) => socket.close()),
  };
  front.on('message', (datagram, { port }) => {
    relay.clientPort = port;
    relay.requests.push(datagram);
    for (const passed of relay.onRequest(datagram)) relay.pass(passed);
  });
  back.on('message', (datagram) => {
    relay.replies.push(datagram);
    for (const passed of relay.onReply(datagram)) front.send(passed, relay.clientPort, '127.0.0.1');
  });
  return relay;
}
