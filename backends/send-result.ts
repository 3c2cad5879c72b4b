/** `rejected`: the address is refused for good. `deferred`: for now. `failed`: the server is away or turns us away. */
export type SendResult = { outcome: 'sent' } | { outcome: 'rejected' | 'deferred' | 'failed'; reason: string };
