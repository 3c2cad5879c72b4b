export interface Settings {
  databaseUrl: string;
  temporal: {
    address: string;
    namespace: string;
    apiKey: string | undefined;
    tls: boolean;
    taskQueue: string;
  };
  host: string;
  /** 0 takes any free port. */
  port: number;
  /** Where signers reach the API, with no trailing slash. Left out, it is the address listened on. */
  publicUrl: string | undefined;
  /** Express's `trust proxy`: a count of proxies, or their addresses. */
  trustProxy: number | string[];
  /** 32 bytes. */
  masterKey: Buffer;
  operatorKey: string;
  filesDir: string;
  smtpUrl: string;
  mailFrom: string;
  logLevel: 'debug' | 'info' | 'warn' | 'error' | 'silent';
}
