import { randomBytes, scrypt, timingSafeEqual } from 'node:crypto';

/** scrypt's N as a power of two, with r = 8: 32 MB a try. Each hash names its own, so that this can rise. */
const COST = 15;

function derive(pin: string, salt: Buffer, cost: number): Promise<Buffer> {
  return new Promise((resolve, reject) => {
    // Keyboards differ in how they encode an accent.
    scrypt(pin.normalize('NFC'), salt, 32, { N: 2 ** cost, maxmem: 2 ** (cost + 11) }, (error, key) =>
      error ? reject(error) : resolve(key),
    );
  });
}

export async function hashPin(pin: string): Promise<string> {
  const salt = randomBytes(16);
  return [COST, salt.toString('base64'), (await derive(pin, salt, COST)).toString('base64')].join('$');
}

export async function isPin(pin: string, stored: string): Promise<boolean> {
  const [cost, salt = '', hash = ''] = stored.split('$');
  return timingSafeEqual(await derive(pin, Buffer.from(salt, 'base64'), Number(cost)), Buffer.from(hash, 'base64'));
}
