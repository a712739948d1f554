import { eastAsianWidth } from 'get-east-asian-width';

/** Columns that the text takes in a fixed-width font. */
export function widthOf(text: string): number {
  if (/^[ -~]*$/.test(text)) return text.length;
  const visible = [...text.replace(/[\p{M}\p{Cf}]/gu, '')];
  return visible.reduce((width, character) => width + eastAsianWidth(character.codePointAt(0) ?? 0), 0);
}
