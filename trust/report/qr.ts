import qrcode from 'qrcode-generator';
import type { Area, Sheets } from './sheets.js';

/** The blank modules that a reader needs on each side (ISO/IEC 18004). */
const QUIET = 4;

export function drawQr(sheets: Sheets, url: string, square: Area): void {
  const code = qrcode(0, 'M');
  code.addData(new URL(url).href);
  code.make();
  const count = code.getModuleCount();
  const unit = square.width / (count + 2 * QUIET);
  const runs: Area[] = [];
  for (let row = 0; row < count; row++) {
    const modules = Array.from({ length: count }, (_, column) => Number(code.isDark(row, column))).join('');
    for (const { index, 0: run } of modules.matchAll(/1+/g)) {
      const [x, y] = [square.x + (QUIET + index) * unit, square.y + (QUIET + row) * unit];
      runs.push({ x, y, width: run.length * unit, height: unit });
    }
  }
  sheets.fill([1, 1, 1], square);
  sheets.fill([0, 0, 0], ...runs);
  sheets.link(square, url);
}
