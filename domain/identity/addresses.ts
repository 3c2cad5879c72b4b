/** Each provider has addresses of its own, so that one's answer cannot be taken for another's. */
export interface Addresses {
  /** The redirect URI, and SAML's assertion consumer service. */
  callback: string;
  /** Of our SAML metadata. It is our entity id too. */
  metadata: string;
}

export const addressesOf = (publicUrl: string, providerId: string): Addresses => ({
  callback: `${publicUrl}/identity/${providerId}/callback`,
  metadata: `${publicUrl}/identity/${providerId}/metadata`,
});
