export const assuranceLimits = {
  /** For so long after it was passed, a method is not asked for again. */
  rememberSeconds: 30 * 60,
  passes: 10,
  namedProviders: 2,
  /** Longer than the wait for every RADIUS server. */
  passcodeSeconds: 60,
  challengeSeconds: 5 * 60,
  /** So many challenges in a row count as a wrong try, since some servers answer a wrong code with another. */
  challenges: 4,
  /** Of one invitee, whatever comes of them. A refusal that is late or unsigned is silence to us, and no wrong try. */
  passcodesPerHour: 20,
} as const;
