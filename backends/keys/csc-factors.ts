/** What a credential asks of its holder, as versions 1 and 2 of the CSC API describe it. */
import { z } from 'zod';
import type { Demands, Secrets } from '../../domain/provider/credential.js';

const text = z.string().nullish();
const described = z.object({ format: text, label: text });
/** The standard has strings here, and some providers send booleans. */
const oldFactor = described.extend({ presence: z.coerce.string().catch('false'), type: text }).nullish();
const authObject = described.extend({ type: z.string(), id: z.string(), generator: text });

export const factorsShape = z.object({
  authMode: text,
  PIN: oldFactor,
  OTP: oldFactor,
  auth: z.object({ mode: text, expression: text, objects: z.array(authObject).max(20).nullish() }).nullish(),
});

type Described = z.infer<typeof described>;
type AuthObject = z.infer<typeof authObject>;
type Role = 'pin' | 'code' | 'confirmation';

export interface Factors {
  demands: Demands;
  /** The call that has the provider send a code. */
  codeCall: { method: string; authObjectID?: string } | null;
  /** The objects whose challenge goes to the holder's device, and is answered there. */
  challenged: string[];
  /** The properties of `credentials/authorize` that carry them. */
  present(secrets: Secrets): object;
}

const SEND_OTP = 'credentials/sendOTP';
export const GET_CHALLENGE = 'credentials/getChallenge';

const factorOf = ({ format, label }: Described, optional = false): NonNullable<Demands['pin']> => ({
  label:
    label
      ?.replaceAll(/\p{C}/gu, ' ')
      .trim()
      .slice(0, 60)
      .replace(/\p{Cs}$/u, '') || null,
  numeric: format === 'N',
  optional,
});

function oldFactors({ authMode, PIN, OTP }: z.infer<typeof factorsShape>, methods: string[]): Factors {
  const asked = (factor: z.infer<typeof oldFactor>): Demands['pin'] =>
    authMode !== 'implicit' && (factor?.presence === 'true' || factor?.presence === 'optional')
      ? factorOf(factor, factor.presence === 'optional')
      : null;
  const [pin, code] = [asked(PIN), asked(OTP)];
  const sent = code !== null && OTP?.type !== 'offline' && methods.includes(SEND_OTP);
  return {
    demands: { pin, code: code && { ...code, sent }, confirmation: authMode === 'implicit' },
    codeCall: sent ? { method: SEND_OTP } : null,
    challenged: [],
    present: (secrets) => ({ ...(pin && { PIN: secrets.pin }), ...(code && { OTP: secrets.code }) }),
  };
}

/** The sets of ids that satisfy an expression such as `PIN AND (SMS OR APP)`, in the order written. */
function alternativesOf(expression: string): string[][] {
  const tokens = expression.match(/[()]|[^\s()]+/g) ?? [];
  if (tokens.length > 40) return [];
  const takes = (...words: string[]): boolean => words.includes(tokens[0] ?? '') && tokens.shift() !== undefined;
  function operand(): string[][] {
    if (!takes('(')) return tokens.splice(0, 1).map((id) => [id]);
    const inner = either();
    return takes(')') ? inner : [];
  }
  function both(): string[][] {
    const left = operand();
    return takes('AND') ? both().flatMap((right) => left.map((ids) => [...ids, ...right])) : left;
  }
  const either = (): string[][] => [...both(), ...(takes('OR', 'XOR') ? either() : [])];
  const all = either();
  return tokens.length === 0 ? all : [];
}

/** Version 2 has one type for a PIN and for a code that is typed, so their names must tell them apart. */
function roleOf({ type, id, label, generator }: AuthObject): Role | undefined {
  if (type === 'PasswordOOB' || type === 'ChallengeResponseOOB') return 'confirmation';
  if (type === 'ChallengeResponse') return 'code';
  if (type !== 'Password') return undefined;
  return generator || /otp|one.?time|sms/i.test(`${id} ${label}`) ? 'code' : 'pin';
}

function codeCallOf({ type, id, generator }: AuthObject, methods: string[]): Factors['codeCall'] {
  if (type === 'ChallengeResponse' && methods.includes(GET_CHALLENGE))
    return { method: GET_CHALLENGE, authObjectID: id };
  return generator !== 'totp' && methods.includes(SEND_OTP) ? { method: SEND_OTP } : null;
}

/** Null unless these are at most one PIN and one code, with any confirmations. */
function newFactors(chosen: AuthObject[], methods: string[], isImplicit: boolean): Factors | null {
  const those = (role: Role | undefined): AuthObject[] => chosen.filter((object) => roleOf(object) === role);
  const [pin, ...morePins] = those('pin');
  const [code, ...moreCodes] = those('code');
  if (morePins.length + moreCodes.length + those(undefined).length > 0) return null;
  const codeCall = code ? codeCallOf(code, methods) : null;
  return {
    demands: {
      pin: pin ? factorOf(pin) : null,
      code: code ? { ...factorOf(code), sent: codeCall !== null } : null,
      confirmation: isImplicit || those('confirmation').length > 0,
    },
    codeCall,
    challenged: chosen.filter(({ type }) => type === 'ChallengeResponseOOB').map(({ id }) => id),
    present: (secrets) => ({
      authData: chosen.map((object) => ({
        id: object.id,
        value: object === pin ? secrets.pin : object === code ? secrets.code : undefined,
      })),
    }),
  };
}

/** Gives the reason in their place when the holder cannot be asked for them here. */
export function factorsOf(info: z.infer<typeof factorsShape>, methods: string[]): Factors | string {
  const { auth } = info;
  if ((auth?.mode ?? info.authMode) === 'oauth2code') {
    return "It is authorized on the provider's own page (oauth2code), which is not supported.";
  }
  if (!auth) return oldFactors(info, methods);
  const objects = auth.objects ?? [];
  for (const ids of auth.expression?.trim() ? alternativesOf(auth.expression) : [objects.map(({ id }) => id)]) {
    const chosen = objects.filter(({ id }) => ids.includes(id));
    const factors = chosen.length === new Set(ids).size && newFactors(chosen, methods, auth.mode === 'implicit');
    if (factors) return factors;
  }
  return 'It asks for more than a PIN, a one-time code and a confirmation, which is not supported.';
}
