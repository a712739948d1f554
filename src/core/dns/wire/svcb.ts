import { formatAddressBytes, formatString, formatToken } from './presentation.js';
import { MalformedError, type WireReader } from './reader.js';

type ValueFormatter = (value: WireReader) => string;

function listOf(item: ValueFormatter): ValueFormatter {
  return (value) => value.untilEnd(item).join(',');
}

/** An id in the list is escaped twice: for the commas, then as a string (RFC 9460, appendix A.1). */
function protocolId(value: WireReader): string {
  const escaped = value.counted().toString('latin1').replace(/[,\\]/g, '\\$&');
  return formatToken(Buffer.from(escaped, 'latin1'));
}

/** By key number. Later keys print as `key7="…"`, which every zone file reader accepts. */
const PARAMETERS: readonly (readonly [name: string, format: ValueFormatter])[] = [
  ['mandatory', listOf((value) => keyName(value.uint(2)))],
  ['alpn', (value) => `"${listOf(protocolId)(value)}"`],
  ['no-default-alpn', () => ''],
  ['port', (value) => String(value.uint(2))],
  ['ipv4hint', listOf((value) => formatAddressBytes(value.bytes(4)))],
  ['ech', (value) => value.rest().toString('base64')],
  ['ipv6hint', listOf((value) => formatAddressBytes(value.bytes(16)))],
];

function keyName(key: number): string {
  return PARAMETERS[key]?.[0] ?? `key${key}`;
}

/** The parameters of an SVCB or HTTPS record (RFC 9460). */
export function serviceParameters(data: WireReader): string {
  let previous = -1;
  const parameters = data.untilEnd(() => {
    const [key, length] = [data.uint(2), data.uint(2)];
    if (key <= previous) throw new MalformedError('its service parameters are out of order');
    previous = key;
    const format = PARAMETERS[key]?.[1] ?? ((value) => formatString(value.rest()));
    return length === 0 ? keyName(key) : `${keyName(key)}=${data.within(length, format)}`;
  });
  return parameters.join(' ');
}
