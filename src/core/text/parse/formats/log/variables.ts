/** Stands for a value inside a message's shape. Templates show it as `<*>`. */
export const VARIABLE = '\0';

/** The characters of one word, name or number. Letters outside ASCII end it, because Chinese has no spaces. */
const PIECE = String.raw`[\w.+/\\$%*#~&?!@-]`;
const PIECE_WITHOUT_DIGITS = String.raw`[A-Za-z_.+/\\$%*#~&?!@-]`;
const WEEKDAY = '(?:Mon|Tue|Wed|Thu|Fri|Sat|Sun),? ';
const MONTH = '(?:Jan|Feb|Mar|Apr|May|Jun|Jul|Aug|Sep|Oct|Nov|Dec)';
/** After a word's first digit: the word is no function such as `ip6_route()`, and no protocol such as IPv6 or IKEv2. */
const NO_FIXED_NAME = String.raw`(?!\w*\(\)|(?<=\b(?:[A-Z]{2,6}v|IPV)\d)(?![\w/-]|\.\w))`;

const VALUE = new RegExp(
  `(?<!${PIECE})(?:${[
    // https://example.com/a?b=c, /var/log/messages, C:\Windows
    String.raw`(?:[a-z][\w.+]{1,15}:/|\.{0,2}|~)/[\w.~%/-][^\s"'<>()[\]{},;]*(?<![:.])|[A-Z]:\\[^\s"',;]*(?<![:.])|(?<=[A-Z] )/(?= )`,
    // 2001:db8::a, 00:00:5e:00:53:ab
    String.raw`[\da-fA-F]{0,4}(?::[\da-fA-F]{0,4}){2,7}(?![\w-]|\.\w)`,
    // Tue Mar 4, 4 Mar
    String.raw`(?:${WEEKDAY})?(?:${MONTH} +\d\d?|\d\d? ${MONTH})\b`,
    // eth0, 192.0.2.1, blk_-77, <1
    String.raw`(?:<(?=\d+ )|${PIECE_WITHOUT_DIGITS}*)\d${NO_FIXED_NAME}${PIECE}*(?<!\.)(?:µs)?`,
    // ann@example.com, img.t.example.com, localhost
    String.raw`(?:(?:[\w.+-]{1,64}@[\w-]+|[a-z][a-z_-]*)(?:\.[a-z_-]+)*\.[a-z][a-z-]+|localhost)(?![\w(-]|\.\w)(?:/${PIECE}*)?(?<!\.)`,
    // With capitals, a name is more often a class: Mail.Example.com, or Db.Lan before a port
    String.raw`[\w-]+(?:\.[\w-]+)*\.(?:(?:com|net|org|edu|gov|local)\b(?!\.\w)|\w+(?=:\d))`,
    // logs/app/today
    String.raw`[\w.-]+/[\w.-]+/${PIECE}+(?<!\.)`,
    // unknown[192.0.2.1], where other lines have a host's name
    String.raw`unknown(?=\[)`,
    // deadbeef
    String.raw`(?:[a-f]{8,}|[A-F]{8,})\b`,
  ].join('|')})`,
  'g',
);
const UNIT = String.raw`(?: (?:[KMGT]i?B|[kKMGT]?B|bytes?|[mnµu]?s|m?secs?|(?:milli)?seconds?|mins?|minutes?|[AP]M|UTC|GMT)\b)?`;
// the "(laptop)" of "to 00:00:5e:00:53:ab (laptop) via eth0"
const NAME_AFTER_ADDRESS = String.raw` \([\w-]{1,63}\)(?= (?:via|port) )`;
/** Values in a row are one value, so that a list or "900 bytes (0.9 KB)" has one shape whatever its length. */
const RUN_OF_VALUES = new RegExp(
  String.raw`\0${UNIT}(?:(?:[ ,:|/-]{0,3}|>| -?> )\0${UNIT}| ?\((?:\0${UNIT})?\)|\[\0\]|#\d+|${NAME_AFTER_ADDRESS})*`,
  'g',
);
/** Spaces, or the dots that lead from a label to its value: `retries........3`. */
const PADDING = /\s{2,}|\t|\.(?<!\.\.)\.+(?=\w)/g;
const MAX_SHAPED_LENGTH = 1000;

/** The message with `VARIABLE` in place of what is a value by its look: numbers, addresses, paths and dates. */
export function shapeOf(message: string): string {
  return joinValues(message.slice(0, MAX_SHAPED_LENGTH).replace(PADDING, ' ').replace(VALUE, VARIABLE));
}

export function joinValues(shape: string): string {
  return shape.replace(RUN_OF_VALUES, VARIABLE);
}
