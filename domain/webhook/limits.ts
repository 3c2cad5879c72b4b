/** Each of these is stated in docs/webhooks.md. */
export const webhookLimits = {
  perOrganization: 20,
  bodyBytes: 20_000,
  answerSeconds: 15,
  loggedAnswerBytes: 500,
  loggedAttempts: 50,
  loggedDays: 30,
  /** Requests to one webhook at a time. Retries have their own share, so neither starves the other. */
  firstAttempts: 8,
  retries: 4,
} as const;
