/** Opens the key stores, the built-in CA and the trust services. */
import { Authority } from '../../backends/authority/authority.js';
import { localKeyStore } from '../../backends/keys/key-store.js';
import { createLocalKeys } from '../../backends/keys/local.js';
import { openPkcs11 } from '../../backends/keys/pkcs11.js';
import { createTrustServices } from '../../backends/trust/create-services.js';
import type { Context } from '../../commands/context.js';
import { WrongMasterKey } from '../../prisma/cipher.js';
import type { Lifetime } from '../lifetime.js';
import type { Settings } from '../settings.js';
import { watchTrustFiles } from '../settings/trust.js';
import { blame } from './blame.js';

export async function openTrust(
  settings: Settings,
  { records, http, publicUrl, log }: Pick<Context, 'records' | 'http' | 'publicUrl' | 'log'>,
  lifetime: Lifetime,
): Promise<Pick<Context, 'keyStores' | 'authority' | 'keys' | 'trust'>> {
  const anchors = await Promise.resolve(settings.trustRoots)
    .then((paths) => watchTrustFiles(paths, (message) => log.warn(message)))
    .catch(blame('COUNTERSIGN_TRUST_ROOTS'));
  const pkcs11 =
    settings.pkcs11 && (await openPkcs11(settings.pkcs11).catch(blame('The HSM at COUNTERSIGN_PKCS11_MODULE')));
  if (pkcs11) lifetime.defer(() => pkcs11.close());
  const keyStores = { local: localKeyStore, pkcs11 };

  const store = settings.caKeyStore;
  const authority = await Authority.open({ records, keyStores, store, publicUrl }).catch((error: unknown) => {
    if (!(error instanceof WrongMasterKey)) throw error;
    throw new Error('COUNTERSIGN_MASTER_KEY is not the key that this database was set up with.');
  });
  const newest = new Map((await authority.keys()).map((key) => [key.role, key]));
  const elsewhere = [...newest.values()].filter((key) => key.store !== store).map(({ role }) => role);
  if (elsewhere.length > 0) {
    log.warn({ keys: elsewhere }, 'These keys of the CA move to COUNTERSIGN_CA_KEY_STORE only when they are renewed');
  }
  return {
    keyStores,
    authority,
    keys: createLocalKeys(records, authority, keyStores),
    trust: createTrustServices({ authority, http, anchors, tsas: records.timestampAuthorities }),
  };
}
