import { PDFArray, PDFDict, PDFName, PDFNull, PDFNumber, type PDFObject } from 'pdf-lib';
import { bytesOf, decodeText, entryOf, isString } from '../objects.js';

/** What an array's item costs to use, counted in bytes. */
const ITEM_BYTES = 32;

/** Typed look-ups in dictionaries. A value of the wrong type counts as absent, as it does in viewers. */
export class Values {
  /** This one follows no reference: it serves the cross-reference, which is read before any object can be found. */
  resolve(object: PDFObject | undefined): PDFObject | undefined {
    return object === PDFNull ? undefined : object;
  }

  /** Told the size of each value that is taken apart. One large value can be used from very many places. */
  protected onUse(_bytes: number): void {}

  get(dict: PDFDict | undefined, key: string): PDFObject | undefined {
    return this.resolve(entryOf(dict, key));
  }

  asDict(object: PDFObject | undefined): PDFDict | undefined {
    const value = this.resolve(object);
    return value instanceof PDFDict ? value : undefined;
  }

  asText(object: PDFObject | undefined): string | undefined {
    const value = this.resolve(object);
    if (!isString(value)) return undefined;
    this.onUse(value.sizeInBytes());
    return decodeText(bytesOf(value));
  }

  dict(dict: PDFDict | undefined, key: string): PDFDict | undefined {
    return this.asDict(entryOf(dict, key));
  }

  text(dict: PDFDict | undefined, key: string): string | undefined {
    return this.asText(entryOf(dict, key));
  }

  /** As it is written, with its escapes. */
  name(dict: PDFDict | undefined, key: string): string | undefined {
    const value = this.get(dict, key);
    return value instanceof PDFName ? value.asString().slice(1) : undefined;
  }

  number(dict: PDFDict | undefined, key: string): number | undefined {
    const value = this.get(dict, key);
    return value instanceof PDFNumber ? value.asNumber() : undefined;
  }

  /** The items of an array, not resolved. */
  items(dict: PDFDict | undefined, key: string): PDFObject[] {
    const value = this.get(dict, key);
    if (!(value instanceof PDFArray)) return [];
    this.onUse(value.size() * ITEM_BYTES);
    return value.asArray();
  }

  /** Empty unless every item is a number. */
  numbers(dict: PDFDict | undefined, key: string): number[] {
    const items = this.items(dict, key).map((item) => this.resolve(item));
    return items.every((item) => item instanceof PDFNumber) ? items.map((item) => item.asNumber()) : [];
  }

  /** An entry that may be one value or an array of them, resolved. */
  oneOrMany(dict: PDFDict | undefined, key: string): (PDFObject | undefined)[] {
    const value = this.get(dict, key);
    if (value instanceof PDFArray) return this.items(dict, key).map((item) => this.resolve(item));
    return value ? [value] : [];
  }
}
