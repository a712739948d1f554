import { NetdeskError } from '../../../errors.js';
import { listOf, quote } from '../../../words.js';
import type { Format } from '../format.js';
import { access } from './access.js';
import { iis } from './iis.js';
import { jsonl } from './jsonl.js';
import { mssql } from './mssql.js';
import { sshd } from './sshd.js';

/** Of two formats that fit equally well, the earlier wins. */
export const FORMATS: readonly Format[] = [
  sshd, // OpenSSH logins
  access, // Apache and nginx
  iis, // W3C extended logs
  mssql, // SQL Server login failures
  jsonl, // one JSON object a line
];

export const FORMAT_NAMES = FORMATS.map(({ name }) => name);

export function formatNamed(name: string): Format {
  const format = FORMATS.find((known) => known.name === name);
  if (format) return format;
  throw new NetdeskError('usage', `There is no format ${quote(name)}. The formats are ${listOf(FORMAT_NAMES)}.`);
}
