/** Old files use RC4, which OpenSSL 3 no longer offers. It is its own inverse. */
export function rc4(key: Uint8Array, data: Uint8Array): Buffer {
  const state = Buffer.from(Array.from({ length: 256 }, (_, index) => index));
  const swap = (i: number, j: number): number => {
    const first = state.readUInt8(i);
    const second = state.readUInt8(j);
    state[i] = second;
    state[j] = first;
    return (first + second) & 0xff;
  };
  for (let i = 0, j = 0; i < 256; i++) {
    j = (j + state.readUInt8(i) + (key[i % key.length] ?? 0)) & 0xff;
    swap(i, j);
  }
  const out = Buffer.from(data);
  for (let index = 0, i = 0, j = 0; index < out.length; index++) {
    i = (i + 1) & 0xff;
    j = (j + state.readUInt8(i)) & 0xff;
    out[index] = out.readUInt8(index) ^ state.readUInt8(swap(i, j));
  }
  return out;
}
