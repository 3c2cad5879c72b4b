// Appearances for the file's own fields, from their values and their /MK, /BS, /DA and /Q (ISO 32000-2, 12.7.4.3).
import { PDFName, PDFRef } from 'pdf-lib';
import { EmbeddedFont } from '../appearance/embedded-font.js';
import { fitText } from '../appearance/lines.js';
import { compressedStream, numbers } from '../appearance/objects.js';
import { shapeText } from '../appearance/shape.js';
import { showLine } from '../appearance/text-operators.js';
import { DOT, TICK, unitSquare } from '../appearance/toggles.js';
import type { Typeface } from '../appearance/typefaces.js';
import { uprightMatrix } from '../geometry.js';
import { dictOf, type Entries, entryOf } from '../objects.js';
import type { ObjectStore } from '../reader/object-store.js';
import type { Revision } from '../writer/revision.js';
import { FIELD } from './flags.js';
import { buttonStates, shownText, type Widget } from './widget.js';

/** The size of text whose field leaves the size open. */
const AUTO_SIZE = 12;
const COLOUR_OPERATORS: Record<number, string> = { 1: 'g', 3: 'rg', 4: 'k' };

function colour(components: number[]): string | undefined {
  const operator = COLOUR_OPERATORS[components.length];
  return operator && `${numbers(...components.map((value) => Math.min(1, Math.max(0, value))))} ${operator}`;
}

/** Uses our fonts and not the form's, which often lack the value's letters or are not embedded. */
export class WidgetPainter {
  private readonly store: ObjectStore;
  private readonly fonts = new Map<Typeface, EmbeddedFont>();
  /** Shared by all appearances. */
  private readonly fontNames = dictOf({});
  private readonly resources: PDFRef;

  constructor(private readonly revision: Revision) {
    this.store = revision.pdf.store;
    this.resources = revision.add(dictOf({ Font: this.fontNames }));
  }

  /** The entries that the widget needs, or nothing if it is right as it is. */
  draw(widget: Widget): Entries | undefined {
    const { dict, type, flags } = widget;
    this.store.budget.spend('fields to draw', 1);
    if (type === 'Btn' && !(flags & FIELD.pushButton)) return this.drawToggle(widget);
    // A push button's appearance may hold an icon, and shows no value that could be stale.
    if (type === 'Btn' && this.store.get(this.store.dict(dict, 'AP'), 'N')) return undefined;
    return { AP: { N: this.drawValue(widget) } };
  }

  /** The widget with its text, or as it looks when it is on. */
  drawValue(widget: Widget): PDFRef {
    const { dict, type, flags, size } = widget;
    if (type !== 'Btn' || flags & FIELD.pushButton) return this.form(widget, this.text(widget));
    const { on, drawn } = buttonStates(this.store, widget);
    const own = this.store.dict(this.store.dict(dict, 'AP'), 'N')?.get(on);
    if (drawn && own instanceof PDFRef) return own;
    const { ink } = this.style(widget);
    return this.form(widget, `${ink} ${ink.toUpperCase()} ${unitSquare(size)} ${flags & FIELD.radio ? DOT : TICK}`);
  }

  finish(): void {
    for (const font of this.fonts.values()) font.finish();
  }

  private drawToggle(widget: Widget): Entries | undefined {
    const { on, checked, drawn } = buttonStates(this.store, widget);
    const AS = checked ? on : PDFName.of('Off');
    if (drawn) return entryOf(widget.dict, 'AS') === AS ? undefined : { AS };

    const N = dictOf({ Off: this.form(widget, '') });
    N.set(on, this.drawValue(widget));
    return { AS, AP: { N } };
  }

  private style({ holder }: Widget): { fontSize: number; ink: string } {
    const words = (this.store.text(holder('DA'), 'DA') ?? '').slice(0, 1000).split(/\s+/);
    const operands = (operator: string, count: number): number[] => {
      const at = words.lastIndexOf(operator);
      return at < count ? [] : words.slice(at - count, at).map((word) => Number(word) || 0);
    };
    const [size = 0] = operands('Tf', 1);
    const ink = colour(operands('rg', 3)) ?? colour(operands('k', 4)) ?? colour(operands('g', 1)) ?? '0 g';
    return { fontSize: size >= 1 && size < 1000 ? size : AUTO_SIZE, ink };
  }

  private text(widget: Widget): string {
    const { type, flags, size, holder } = widget;
    const text = shownText(this.store, widget);
    this.store.budget.spend('characters to draw', text.length);
    if (text.trim() === '') return '';
    const { fontSize, ink } = this.style(widget);
    const multiline = type === 'Tx' ? flags & FIELD.multiline : type === 'Ch' && !(flags & FIELD.combo);
    const write = (part: string, left: number, room: number, alignment: number): string[] => {
      // A low box gives up its margin before the text shrinks.
      const [padX, padY] = [Math.min(2, room / 10), Math.max(0, Math.min(2, (size.height - fontSize) / 4))];
      const [width, height] = [room - 2 * padX, size.height - 2 * padY];
      const block = fitText(shapeText(part, 'text'), width, height, fontSize, multiline ? fontSize : 0);
      const top = multiline ? padY + height : (size.height + block.height) / 2;
      return block.lines.map(({ clusters, indent, baseline, ...line }) => {
        const x = left + padX + (width - line.width * block.fontSize) * alignment + indent * block.fontSize;
        return showLine(clusters, x, top - baseline * block.fontSize, block.fontSize, (typeface) =>
          this.font(typeface),
        );
      });
    };

    const cells = type === 'Tx' && flags & FIELD.comb ? (this.store.number(holder('MaxLen'), 'MaxLen') ?? 0) : 0;
    const letters = cells > 0 ? Array.from(new Intl.Segmenter().segment(text), ({ segment }) => segment) : [];
    const quadding = type === 'Btn' ? 1 : this.store.number(holder('Q'), 'Q');
    const lines =
      cells > 0 && letters.length <= cells
        ? letters.flatMap((letter, index) => write(letter, (index * size.width) / cells, size.width / cells, 0.5))
        : write(
            multiline ? text : text.replaceAll('\n', ' '),
            0,
            size.width,
            quadding === 1 ? 0.5 : Number(quadding === 2),
          );
    return `/Tx BMC q ${ink}\n${lines.join('\n')}\nQ EMC`;
  }

  /** Wraps operators in a form XObject, over the widget's background and border. */
  private form({ dict, size, rotation }: Widget, operators: string): PDFRef {
    const { store } = this;
    const { width, height } = size;
    const [look, border] = [store.dict(dict, 'MK'), store.dict(dict, 'BS')];
    const fill = colour(store.numbers(look, 'BG'));
    const stroke = colour(store.numbers(look, 'BC'))?.toUpperCase();
    const line = Math.min(store.number(border, 'W') ?? 1, width / 2, height / 2);
    const outline =
      store.name(border, 'S') === 'U'
        ? `${numbers(0, line / 2)} m ${numbers(width, line / 2)} l`
        : `${numbers(line / 2, line / 2, width - line, height - line)} re`;
    const content = [
      fill && `q ${fill} ${numbers(0, 0, width, height)} re f Q`,
      stroke && line > 0 && `q ${stroke} ${numbers(line)} w ${outline} S Q`,
      operators,
    ];
    return this.revision.add(
      compressedStream(content.filter(Boolean).join('\n'), {
        Type: 'XObject',
        Subtype: 'Form',
        BBox: [0, 0, width, height],
        Matrix: uprightMatrix(rotation, size),
        Resources: this.resources,
      }),
    );
  }

  private font(typeface: Typeface): EmbeddedFont {
    const add = this.revision.add.bind(this.revision);
    const font = this.fonts.get(typeface) ?? new EmbeddedFont(add, typeface, `Form${this.fonts.size + 1}`);
    this.fonts.set(typeface, font);
    this.fontNames.set(PDFName.of(font.name), font.ref);
    return font;
  }
}
