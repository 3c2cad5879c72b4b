const [KB, MB] = [2 ** 10, 2 ** 20];

/** Each of these is stated in docs/archives.md. */
export const archiveLimits = {
  partBytes: { least: 64 * KB, usual: 500 * MB, most: 2000 * MB },
  filesInPart: 20_000,
  /** Of events and other JSON, which are in memory while a part is written. */
  textBytesInPart: 32 * MB,
  /** Of one organization, on request. */
  unfinished: 10,
};
