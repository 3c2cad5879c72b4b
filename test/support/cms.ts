import { assertSigned } from '../../trust/algorithms.js';
import { assembleCms, signedAttributesOf } from '../../trust/cms/signed-data.js';
import type { Signer } from '../../trust/signer.js';

/** Signs content by its SHA-256. */
export async function createDetachedCms(hash: Uint8Array, signer: Signer): Promise<Uint8Array> {
  const { chain } = signer;
  const signedAttributes = signedAttributesOf({ chain, hash });
  const signature = await signer.sign(signedAttributes);
  assertSigned(chain, signedAttributes, signature);
  return assembleCms({ chain, signedAttributes, signature });
}
