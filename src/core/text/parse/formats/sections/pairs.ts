/** In order of trust. */
const PAIRS = [
  // Signal   : 92%
  /^(?<key>[\p{L}\d](?:(?!: ).){0,79}?)[ .\t]{1,80}[:：](?:\s+|$)(?<value>.*)$/u,
  // Signal: 92%
  /^(?<key>\p{L}[^\t]{0,99}?)(?::(?:\s+|$)|：\s*)(?<value>.*)$/u,
  // Signal.......... 92%
  /^(?<key>\p{L}.{0,79}?) ?\.{4,80} +(?<value>\S.*)$/u,
  // port = 3306, but not a line of several pairs
  /^(?<key>\p{L}[\p{L}\p{N}_. -]{0,59}?) ?= ?(?<value>(?!.* \w+=).*)$/u,
];
const TIME_OF_DAY = /\d\d:\d\d/;

export interface ReportPair {
  readonly key: string;
  readonly value: string;
}

export function readPair(text: string): ReportPair | undefined {
  for (const pattern of PAIRS) {
    const { key, value = '' } = pattern.exec(text)?.groups ?? {};
    // A time of day in the key makes it the prefix of a log line.
    if (key) return TIME_OF_DAY.test(key) ? undefined : { key: key.trimEnd(), value };
  }
  return undefined;
}
