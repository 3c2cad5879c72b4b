const KB = 1024;

/** A file's size as people read it. */
export function formatSize(locale: string, bytes: number): string {
  const isLarge = bytes >= KB * KB;
  const size = isLarge ? bytes / KB / KB : Math.ceil(bytes / KB);
  return size.toLocaleString(locale, {
    style: 'unit',
    unit: isLarge ? 'megabyte' : 'kilobyte',
    maximumFractionDigits: 1,
  });
}
