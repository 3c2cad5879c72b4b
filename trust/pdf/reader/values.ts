import { PDFArray, PDFDict, PDFName, PDFNull, PDFNumber, type PDFObject } from 'pdf-lib';
import { bytesOf, decodeText, entryOf, isString } from '../objects.js';

/** Typed look-ups in dictionaries. A value of the wrong type counts as absent, as it does in viewers. */
export class Values {
  /** This one follows no reference: it serves the cross-reference, which is read before any object can be found. */
  resolve(object: PDFObject | undefined): PDFObject | undefined {
    return object === PDFNull ? undefined : object;
  }

  get(dict: PDFDict | undefined, key: string): PDFObject | undefined {
    return this.resolve(entryOf(dict, key));
  }

  asDict(object: PDFObject | undefined): PDFDict | undefined {
    const value = this.resolve(object);
    return value instanceof PDFDict ? value : undefined;
  }

  asText(object: PDFObject | undefined): string | undefined {
    const value = this.resolve(object);
    return isString(value) ? decodeText(bytesOf(value)) : undefined;
  }

  dict(dict: PDFDict | undefined, key: string): PDFDict | undefined {
    return this.asDict(entryOf(dict, key));
  }

  text(dict: PDFDict | undefined, key: string): string | undefined {
    return this.asText(entryOf(dict, key));
  }

  name(dict: PDFDict | undefined, key: string): string | undefined {
    const value = this.get(dict, key);
    return value instanceof PDFName ? value.decodeText() : undefined;
  }

  number(dict: PDFDict | undefined, key: string): number | undefined {
    const value = this.get(dict, key);
    return value instanceof PDFNumber ? value.asNumber() : undefined;
  }

  /** The items of an array, not resolved. */
  items(dict: PDFDict | undefined, key: string): PDFObject[] {
    const value = this.get(dict, key);
    return value instanceof PDFArray ? value.asArray() : [];
  }

  /** Empty unless every item is a number. */
  numbers(dict: PDFDict | undefined, key: string): number[] {
    const items = this.items(dict, key).map((item) => this.resolve(item));
    return items.every((item) => item instanceof PDFNumber) ? items.map((item) => item.asNumber()) : [];
  }

  /** An entry that may be one value or an array of them, resolved. */
  oneOrMany(dict: PDFDict | undefined, key: string): (PDFObject | undefined)[] {
    const value = this.get(dict, key);
    if (value instanceof PDFArray) return value.asArray().map((item) => this.resolve(item));
    return value ? [value] : [];
  }
}
