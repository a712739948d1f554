import { unlessDash, type WebRequest } from '../../common/requests.js';

export type AccessEntry = WebRequest & Record<'user' | 'referer' | 'protocol' | 'extra', string | null>;

/** A pattern for a field in quotes, with the group that holds its text. */
export function quotedField(group = ''): string {
  return String.raw`"(${group}[^"\\]*(?:\\.[^"\\]*)*)"`;
}

export function unquote(text: string | undefined): string | null {
  return text?.includes('\\') ? text.replace(/\\(["\\])/g, '$1') : unlessDash(text);
}

export function numberUnlessDash(text: string | undefined): number | null {
  return text === undefined || text === '-' ? null : Number(text);
}
