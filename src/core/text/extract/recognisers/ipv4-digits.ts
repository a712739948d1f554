import { UNITS } from '../characters.js';

const units = UNITS;
const ZERO = 0x30;
const NINE = 0x39;
const DOT = 0x2e;

/** The address that fills a stretch of the text, as a number, or -1. Zero-padded octets are decimal. */
export function addressAt(start: number, end: number, separator = DOT): number {
  let address = 0;
  let octet = 0;
  let digits = 0;
  let separators = 0;
  for (let at = start; at < end; at++) {
    const unit = units[at] as number;
    if (unit >= ZERO && unit <= NINE) {
      octet = octet * 10 + unit - ZERO;
      if (++digits > 3 || octet > 255) return -1;
    } else if (unit === separator && digits > 0 && ++separators < 4) {
      address = (address << 8) | octet;
      octet = digits = 0;
    } else return -1;
  }
  return separators === 3 && digits > 0 ? address * 256 + octet : -1;
}
