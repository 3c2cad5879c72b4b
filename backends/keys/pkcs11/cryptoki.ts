/** What we use of pkcs11js. It is optional and has to be compiled, so the build must not need its types. */
import { createRequire } from 'node:module';

export type Handle = Buffer;
export type Template = { type: number; value?: number | boolean | string | Buffer }[];

export interface Mechanism {
  mechanism: number;
  parameter?: { type: number; hashAlg: number; mgf: number; saltLen: number };
}

export interface Cryptoki {
  load(path: string): void;
  C_Initialize(): void;
  C_Finalize(): void;
  C_GetSlotList(withToken: boolean): Handle[];
  C_GetTokenInfo(slot: Handle): { label: string; flags: number };
  C_OpenSession(slot: Handle, flags: number): Handle;
  C_Login(session: Handle, user: number, pin: string): void;
  C_GenerateKeyPair(session: Handle, how: Mechanism, ofPublic: Template, ofPrivate: Template): { publicKey: Handle };
  C_FindObjectsInit(session: Handle, template: Template): void;
  C_FindObjects(session: Handle, most: number): Handle[];
  C_FindObjectsFinal(session: Handle): void;
  C_GetAttributeValue(session: Handle, object: Handle, template: Template): { value: Buffer }[];
  C_DestroyObject(session: Handle, object: Handle): void;
  C_SignInit(session: Handle, how: Mechanism, key: Handle): void;
  C_Sign(session: Handle, input: Buffer, room: Buffer): Buffer;
}

type Constant =
  | `CKA_${'CLASS' | 'DECRYPT' | 'DERIVE' | 'EC_PARAMS' | 'EC_POINT' | 'ENCRYPT' | 'EXTRACTABLE' | 'ID' | 'KEY_TYPE' | 'LABEL' | 'MODULUS' | 'MODULUS_BITS' | 'PRIVATE' | 'PUBLIC_EXPONENT' | 'SENSITIVE' | 'SIGN' | 'TOKEN' | 'UNWRAP' | 'VERIFY' | 'WRAP'}`
  | `CKF_${'RW_SESSION' | 'SERIAL_SESSION' | 'USER_PIN_FINAL_TRY' | 'USER_PIN_LOCKED'}`
  | `CKG_${'MGF1_SHA256' | 'MGF1_SHA384' | 'MGF1_SHA512'}`
  | `CKM_${'ECDSA' | 'EC_KEY_PAIR_GEN' | 'RSA_PKCS' | 'RSA_PKCS_KEY_PAIR_GEN' | 'RSA_PKCS_PSS' | 'SHA256' | 'SHA384' | 'SHA512'}`
  | 'CKO_PRIVATE_KEY'
  | 'CKU_USER'
  | 'CK_PARAMS_RSA_PSS';

export const p11 = createRequire(import.meta.url)('pkcs11js') as Record<Constant, number> & {
  PKCS11: new () => Cryptoki;
};
