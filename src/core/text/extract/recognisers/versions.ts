import { after, anyOf, characterSet, includes, isAt, runStart, unitAt } from '../characters.js';
import type { Lookalike } from '../values.js';
import { isSocket } from './sockets.js';

// Four dotted numbers are an address unless their surroundings say otherwise. A sure cue decides alone. A hint counts
// only if the numbers are also small, as a version's are.

const VERSION_WORD = anyOf(
  /(?<!con|di)version(?:[ _-]?(?:name|number|string|info|is))?/,
  /(?<![a-z])(?:vers?|rev|revision|rv|oid)/,
  /versi(?:e|ón|one)|versão|версия|版本|バージョン/,
);
const SURE_CUE = after(
  new RegExp(String.raw`(?:${VERSION_WORD.source})[ \t"':：=>[(\\.]{0,60}v?`),
  /(?<![a-z\d])v\.?/,
  /~(?:[a-z]{2}-[a-z]{2})?~/, // Package~31bf3856ad364e35~amd64~~6.1.1.2
);
/** What may stand between a sure cue and its numbers, and the last letters of those cues: a glance spares the pattern. */
const AFTER_CUE = characterSet(' \t"\':：=>[(\\.');
const CUE_ENDS = characterSet('nergosvdNERGOSVD~яЯ本ン');

const HINT_BEFORE = after(
  /(?<![\w./-])[\w.-]{0,40}[a-z][a-z\d+]{0,3}\//, // Firefox/3.6.0.1
  /[a-z][a-z\d+]{0,3}[_~-]|[a-z]-[a-z]{1,20}@/, // app-1.2.3.4.jar, left-pad@1.3.0.1
  /\b(?:build|release|firmware|fw|kernel|driver|bios|sdk|framework|patch|software|sw)[ \t"':=(]{1,4}/,
  /\b(?:jdk|jre|java|oracle|mysql|android|ios|junos|chrome|firefox|python|node\.js|\.net) /,
  /\b(?:section|chapter|clause|versions?(?: \w{1,12})? (?:to|of|and)) |§ ?/,
  /\b(?:upgrad|downgrad|bump)\w{0,3}(?: \S{1,40}){0,5} \(?|\b(?:install|unpack)\w{0,3}(?: \S{1,40})? \(?/,
  /\.(?:dll|exe|sys|jar)(?:,? \(?|:)/,
  /\/[a-z][\w-]*:/, // the tag of an image
  /[=<>~]= ?/, // a requirement
  /(?:\)|SMTP Server|mapi|with) id /, // Exchange's build, in a Received header
  /\busb \d{1,2}-/,
);
const HINT_AFTER = anyOf(
  /[-+~_][a-z]|[-+]\d+[a-z+~]|-\d(?![\d.])|-\d+\.(?:\d+[.-])?[a-z]/, // 5.4.0.1-generic, 1.2.3.4-1
  /\.(?:jar|zip|tar|tgz|exe|msi|rpm|deb|el\d|final|release)/,
  /(?<=[/\\][\d.]{7,15})[/\\][a-z]/, // a folder
);
/** These outweigh a hint. */
const NETWORK_WORD_BEFORE = after(
  /(?<![a-z])(?:ips?|ipv4|dns|ns|gw|tcp|udp|via|src|dst|at|on)\d{0,3}[ /_@~=-]{1,4}/,
  /(?<![a-z])(?:from|to|by|for)[_-]/,
  /(?:hosts?|addr|address|server|client|peer|node|direct|parent|root|admin|user)\d{0,3}[ /_@~=-]{1,4}/,
  /\.(?:com|net|org|local)[/-]/,
);
const PORT_OR_MASK_AFTER = /[:#]\d+(?!\d|\.\d)|\/\d\d?(?![\w./])| port \d|[ \t/]{1,20}(?:(?:net)?mask )?(?:255|0)\.\d/y;

const PRODUCT_BEFORE = /(?<=(?<![\w.-])[A-Z]\w{0,30}[a-z][A-Z\d]{0,6}\/)/y;
const GLUED_BEFORE = /(?<=[a-z]|(?<!\.)\.)/iy;
const GLUED_AFTER = /[a-z]/iy;
const TIME_AFTER_DATE = /(?<=\d{4}-?\d\d-?\d\d[-_T])[0-2]\d\.[0-5]\d\.[0-5]\d\./y;

const LOW_PORTS = new Set([
  21, 22, 23, 25, 53, 67, 68, 69, 80, 88, 110, 111, 123, 135, 137, 138, 139, 143, 161, 162, 179,
]);
/** 1.1.1.1, 1.0.0.1, 8.8.8.8, 8.8.4.4 and 9.9.9.9: public resolvers that are spelt like versions. */
const RESOLVERS = new Set([0x01010101, 0x01000001, 0x08080808, 0x08080404, 0x09090909]);

export function doubtAboutAddress(text: string, address: number, start: number, end: number): Lookalike | undefined {
  const mayFollowCue = includes(CUE_ENDS, unitAt(runStart(AFTER_CUE, start, Math.max(0, start - 61)) - 1));
  if (mayFollowCue && isAt(SURE_CUE, text, start)) return 'version';
  if (!hasSmallNumbers(address)) return undefined;
  const isHinted = isEveryday(address)
    ? text[start - 1] === '/' && isAt(PRODUCT_BEFORE, text, start)
    : isUnusable(address) || isAt(HINT_BEFORE, text, start) || isAt(HINT_AFTER, text, end);
  return isHinted && !isAt(PORT_OR_MASK_AFTER, text, end) && !isAt(NETWORK_WORD_BEFORE, text, start)
    ? 'version'
    : undefined;
}

/** For four numbers that share their word with something else. */
export function doubtAboutAttached(text: string, address: number, start: number, end: number): Lookalike | undefined {
  if (isAt(TIME_AFTER_DATE, text, start)) return 'time';
  const doubt = doubtAboutAddress(text, address, start, end);
  if (doubt || !(isAt(GLUED_BEFORE, text, start) || isAt(GLUED_AFTER, text, end))) return doubt;
  return hasSmallNumbers(address) && !isEveryday(address) ? 'version' : 'part of a name';
}

/** A fifth number is a port where BSD would print one. `fifth` is such as `.443`. */
export function doubtAboutPort(text: string, address: number, start: number, fifth: string): Lookalike | undefined {
  const port = Number(fifth.slice(1));
  if (port > 65_535 || /^\.0\d/.test(fifth)) return 'version';
  const speaksForItself = (port > 255 || LOW_PORTS.has(port)) && (!hasSmallNumbers(address) || isEveryday(address));
  return speaksForItself || isSocket(text, start) ? undefined : 'version';
}

/** As in 6.1.1.0 and 120.0.0.0. */
function hasSmallNumbers(address: number): boolean {
  const major = address >>> 24;
  const minor = (address >>> 16) & 255;
  return major <= 30 ? minor <= 30 : minor === 0 && major < 192;
}

/** So often an address that only a product's name before it makes it a version. */
function isEveryday(address: number): boolean {
  return address >>> 24 === 10 || address >>> 24 === 127 || address === 0 || RESOLVERS.has(address);
}

/** No host is called 0.19.8.1 or 4.0.0.0. OSPF's area 0.0.0.1 and the wildcard 0.15.255.255 are another matter. */
function isUnusable(address: number): boolean {
  const major = address >>> 24;
  return major === 0 ? address >>> 16 > 0 && (address & 255) !== 255 : major < 10 && (address & 0xffffff) === 0;
}
