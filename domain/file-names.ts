/** A name that every file system takes, and that cannot leave its folder. */
export function safeName(name: string): string {
  let kept = '';
  for (const character of name.replaceAll(/[\\/:*?"<>|]/g, '_').replace(/^\.+/, '_')) {
    if (Buffer.byteLength(kept + character) > 200) break;
    kept += character;
  }
  return /^(con|prn|aux|nul|com\d|lpt\d)(\.|$)/i.test(kept) ? `_${kept}` : kept;
}
