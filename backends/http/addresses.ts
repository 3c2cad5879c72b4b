/** Which IP addresses a caller may send us to. The ranges are from IANA's special-purpose registries. */
import { BlockList, isIP, SocketAddress } from 'node:net';

const familyOf = (address: string): 'ipv4' | 'ipv6' => (isIP(address) === 4 ? 'ipv4' : 'ipv6');

/** Each is an address, or a range such as 10.0.0.0/8. */
function within(ranges: string[]): (address: string) => boolean {
  // Apart, because one list would let an IPv6 range hold IPv4 addresses.
  const lists = { ipv4: new BlockList(), ipv6: new BlockList() };
  for (const [address = '', bits] of ranges.map((range) => range.split('/'))) {
    const family = familyOf(address);
    lists[family].addSubnet(address, Number(bits ?? (family === 'ipv4' ? 32 : 128)), family);
  }
  return (address) => lists[familyOf(address)].check(address, familyOf(address));
}

const isGlobal = within(['0.0.0.0/0', '2000::/3']);

const isSpecial = within([
  '0.0.0.0/8',
  '10.0.0.0/8',
  '100.64.0.0/10',
  '127.0.0.0/8',
  // Azure's host agent.
  '168.63.129.16',
  '169.254.0.0/16',
  '172.16.0.0/12',
  '192.0.0.0/24',
  '192.0.2.0/24',
  '192.88.99.0/24',
  '192.168.0.0/16',
  '198.18.0.0/15',
  '198.51.100.0/24',
  '203.0.113.0/24',
  '224.0.0.0/3',
  // These two hold Teredo and 6to4, which tunnel to any IPv4 address.
  '2001::/23',
  '2002::/16',
  '2001:db8::/32',
  '3fff::/20',
]);

/** IPv4-mapped, and NAT64. */
const standsForIpv4 = within(['::ffff:0:0/96', '64:ff9b::/96']);

function destinationOf(given: string): string {
  if (isIP(given) === 4) return given;
  const { address } = new SocketAddress({ address: given.replace(/%.*/, ''), family: 'ipv6' });
  if (!standsForIpv4(address)) return address;
  const groups = address.split(':');
  if (address.includes('.')) return groups.at(-1) ?? '';
  const [high = 0, low = 0] = groups.slice(-2).map((group) => Number.parseInt(group || '0', 16));
  return [high >> 8, high & 255, low >> 8, low & 255].join('.');
}

export const LOOPBACK_RANGES = ['127.0.0.0/8', '::1'];

/** Lets public addresses through, and those that the operator has listed. */
export function addressGuard(listed: string[]): (address: string) => boolean {
  const isListed = within(listed);
  return (address) => {
    if (isIP(address) === 0) return false;
    const destination = destinationOf(address);
    return isListed(destination) || (isGlobal(destination) && !isSpecial(destination));
  };
}
