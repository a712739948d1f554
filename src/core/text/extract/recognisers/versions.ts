import { isAt } from '../characters.js';
import type { Lookalike } from '../finding.js';

// Four dotted numbers are an address unless their surroundings say otherwise. A sure cue decides alone. A hint counts
// only if the numbers are also small, as a version's are.

const SURE_CUE =
  /(?<=(?:(?<!con|di)version(?:[ _-]?(?:name|number|string|info|is))?|(?<![a-z])(?:ver|vers|rev|revision|rv|oid))\.?[ \t"':=>[(]{1,12}v?|(?<![a-z\d])v\.?|\w~{1,2}|[a-z][=>~]=)/iy;
const GLUED_BEFORE = /(?<=[a-z]|(?<!\.)\.)/iy;
const GLUED_AFTER = /[a-z]/iy;
const PORT_AFTER = /[:#]\d|\/\d\d?(?![\w./])| port \d/y;

const HINT_BEFORE =
  /(?<=[a-z][a-z\d+]{0,3}[/_@-]|\b(?:build|release|firmware|fw|kernel|driver|section|chapter|clause|sdk|jdk|jre|java|oracle|bios|framework|patch)[ \t"':=]{1,4}|§ ?|\.(?:dll|exe|sys|jar),? \(?|\b(?:upgrad|downgrad|install|unpack)\w*(?: \S{1,40}){0,4} \(?|\b\d:)/iy;
const HINT_AFTER =
  /[-+~_][a-z]|[-+]\d+[a-z+~]|-\d+\.(?:\d+[.-])?[a-z]|\.(?:jar|zip|tar|tgz|exe|msi|rpm|deb|el\d|final|release)/iy;
const NETWORK_WORD_BEFORE =
  /(?<=(?:(?<![a-z])(?:ip|ips|ipv4|dns|ns|gw|tcp|udp|via|src|dst|at|on)|hosts?|addr|address|addresses|server|client|peer|node|direct|parent|root|admin|user|\.(?:com|net|org|local))\d{0,3}[/_@ -])/iy;
const PRODUCT_BEFORE = /(?<=(?<![\w.-])[A-Z]\w*[a-z]\w*\/)/y;
const TIME_AFTER_DATE = /(?<=\d{4}-?\d\d-?\d\d[-_T])[0-2]\d\.[0-5]\d\.[0-5]\d\./y;

const ON_SOCKET_LINE =
  /(?<=\b(?:tcp|udp|ip)(?:4|6|46)?\b.{0,120}|[<>] )|\S+ +(?:[<>] |\S+ +(?:LISTEN|ESTABLISHED|\w+_WAIT))/iy;
const LOW_PORTS = new Set([
  21, 22, 23, 25, 53, 67, 68, 69, 80, 88, 110, 111, 123, 135, 137, 138, 139, 143, 161, 162, 179,
]);
/** 1.1.1.1, 1.0.0.1, 8.8.8.8, 8.8.4.4 and 9.9.9.9: public resolvers that are spelt like versions. */
const RESOLVERS = new Set([0x01010101, 0x01000001, 0x08080808, 0x08080404, 0x09090909]);

export function doubtAboutAddress(text: string, address: number, start: number, end: number): Lookalike | undefined {
  if (isAt(SURE_CUE, text, start)) return 'version';
  if (isAt(TIME_AFTER_DATE, text, start)) return 'time';
  if (isAt(GLUED_BEFORE, text, start) || isAt(GLUED_AFTER, text, end)) {
    return hasSmallNumbers(address) ? 'version' : 'part of a name';
  }
  if (!hasSmallNumbers(address) || isAt(PORT_AFTER, text, end)) return undefined;
  const isHinted = isEveryday(address)
    ? isAt(PRODUCT_BEFORE, text, start)
    : isAt(HINT_BEFORE, text, start) || isAt(HINT_AFTER, text, end);
  return isHinted && !isAt(NETWORK_WORD_BEFORE, text, start) ? 'version' : undefined;
}

/** A fifth number is a port where BSD's netstat or tcpdump would print one. `dotAndPort` is such as `.443`. */
export function doubtAboutPort(
  text: string,
  address: number,
  start: number,
  dotAndPort: string,
): Lookalike | undefined {
  const port = Number(dotAndPort.slice(1));
  if (port > 65_535 || /^\.0\d/.test(dotAndPort)) return 'version';
  const speaksForItself = (port > 255 || LOW_PORTS.has(port)) && (!hasSmallNumbers(address) || isEveryday(address));
  return speaksForItself || isAt(ON_SOCKET_LINE, text, start) ? undefined : 'version';
}

/** As in 6.1.1.0 and 120.0.0.0. */
function hasSmallNumbers(address: number): boolean {
  const [major, minor] = [address >>> 24, (address >>> 16) & 255];
  return major <= 30 ? minor <= 30 : minor === 0 && major < 192;
}

/** So often an address that only a product's name before it makes it a version. */
function isEveryday(address: number): boolean {
  return address >>> 24 === 10 || address >>> 24 === 127 || address === 0 || RESOLVERS.has(address);
}
