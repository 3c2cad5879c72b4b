/** Crockford's base 32, which has no letters that people confuse with digits. */
const ALPHABET = '0123456789ABCDEFGHJKMNPQRSTVWXYZ';
export const CODE_LENGTH = 16;

const grouped = (characters: string): string => characters.replaceAll(/(.{4})(?=.)/g, '$1-');

/** `random` is one byte for each character. */
export const verificationCodeOf = (random: Uint8Array): string =>
  grouped(Array.from(random, (byte) => ALPHABET[byte % 32]).join(''));

/** Takes a code as a person types it from paper. */
export const readVerificationCode = (typed: string): string =>
  grouped(
    typed
      .toUpperCase()
      .replaceAll('O', '0')
      .replaceAll(/[IL]/g, '1')
      .replaceAll(/[^0-9A-Z]/g, ''),
  );
