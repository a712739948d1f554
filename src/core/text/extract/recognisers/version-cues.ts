import { after, anyOf } from '../../../sticky-patterns.js';

// The words and marks that tell a version from an address. Each pattern is tested at one end of four dotted numbers.

const VERSION_WORD = anyOf(
  /(?<!con|di)version(?:[ _-]?(?:name|number|string|info|is))?/,
  /(?<![a-z])(?:vers?|rev|revision|rv|oid)/,
  /versi(?:e|ón|one)|versão|версия|版本|バージョン/,
);
// "version": "6.1.1.0"
const VERSION_LABEL = new RegExp(String.raw`(?:${VERSION_WORD.source})[ \t"':：=>[(\\.]{0,60}v?`);
// v6.1.1.0
const LETTER_V = /(?<![a-z\d])v\.?/;
// Package~31bf3856ad364e35~amd64~~6.1.1.2
const WINDOWS_PACKAGE = /~(?:[a-z]{2}-[a-z]{2})?~/;
// !! IOS XR Configuration 6.1.2.3
const XR_HEADER = /IOS XR Configuration /;

/** After one of these, the numbers are a version whatever their size. */
export const SURE_CUE_BEFORE = after(VERSION_LABEL, LETTER_V, WINDOWS_PACKAGE, XR_HEADER);

// Firefox/3.6.0.1
const PRODUCT_AND_SLASH = /(?<![\w./-])[\w.-]{0,40}[a-z][a-z\d+]{0,3}\//;
// app-1.2.3.4.jar, left-pad@1.3.0.1
const PACKAGE_NAME = /[a-z][a-z\d+]{0,3}[_~-]|[a-z]-[a-z]{1,20}@/;
// firmware: 5.8.0.3
const SOFTWARE_WORD =
  /\b(?:build|release|firmware|fw|kernel|driver|bios|sdk|framework|patch|software|sw)[ \t"':=(]{1,4}/;
// Backup Boot Image........ 8.7.102.0
const IMAGE_LABEL =
  /\b(?:image|firmware|software|bios|boot ?(?:loader|rom|code)|rommon|microcode|fpga)(?: \d)?[ \t.:=]{1,60}/;
// Version 6.4.2.6-4.1.1.6
const SECOND_VERSION = /version:? \d[\d.]{2,20}-/;
// Android 4.4.2.1
const KNOWN_PRODUCT = /\b(?:jdk|jre|java|oracle|mysql|android|ios|junos|chrome|firefox|python|node\.js|\.net) /;
// section 4.2.1.3, version of 1.2.3.4
const SECTION_OR_PROSE = /\b(?:section|chapter|clause|versions?(?: \w{1,12})? (?:to|of|and)) |§ ?/;
// upgraded libexample from 1.2.3.4
const UPGRADE = /\b(?:upgrad|downgrad|bump)\w{0,3}(?: \S{1,40}){0,5} \(?/;
// Unpacking libexample (1.2.3.4)
const INSTALLATION = /\b(?:install|unpack)\w{0,3}(?: \S{1,40})? \(?/;
// wcp.dll, 6.1.1.0
const PROGRAM_FILE = /\.(?:dll|exe|sys|jar)(?:,? \(?|:)/;
// team/app:1.2.3.4
const CONTAINER_IMAGE = /\/[a-z][\w-]*:/;
// numpy>=1.2.3.4
const REQUIREMENT = /[=<>~]= ?/;
// with Microsoft SMTP Server id 15.1.2.3
const EXCHANGE_BUILD = /(?:\)|SMTP Server|mapi|with) id /;
// usb 1-1.2.3.4
const USB_PATH = /\busb \d{1,2}-/;

export const HINT_BEFORE = after(
  PRODUCT_AND_SLASH,
  PACKAGE_NAME,
  SOFTWARE_WORD,
  IMAGE_LABEL,
  SECOND_VERSION,
  KNOWN_PRODUCT,
  SECTION_OR_PROSE,
  UPGRADE,
  INSTALLATION,
  PROGRAM_FILE,
  CONTAINER_IMAGE,
  REQUIREMENT,
  EXCHANGE_BUILD,
  USB_PATH,
);

// 5.4.0.1-generic, 1.2.3.4-1
const BUILD_SUFFIX = /[-+~_][a-z]|[-+]\d+[a-z+~]|-\d(?![\d.])|-\d+\.(?:\d+[.-])?[a-z]/;
// 1.2.3.4.tar.gz
const FILE_EXTENSION = /\.(?:jar|zip|tar|tgz|exe|msi|rpm|deb|el\d|final|release)/;
// /opt/example/3.1.4.1/bin
const REST_OF_PATH = /(?<=[/\\][\d.]{7,15})[/\\][a-z]/;

export const HINT_AFTER = anyOf(BUILD_SUFFIX, FILE_EXTENSION, REST_OF_PATH);

/** These outweigh a hint. */
export const NETWORK_WORD_BEFORE = after(
  /(?<![a-z])(?:ips?|ipv4|dns|ns|gw|tcp|udp|via|src|dst|at|on)\d{0,3}[ /_@~=-]{1,4}/, // dns1=1.2.3.4
  /(?<![a-z])(?:from|to|by|for)[_-]/, // blocked_from_1.2.3.4
  /(?:hosts?|addr|address|server|client|peer|node|direct|parent|root|admin|user)\d{0,3}[ /_@~=-]{1,4}/, // peer-1.2.3.4
  /\.(?:com|net|org|local)[/-]/, // db.example.com/1.2.3.4
);

/** These outweigh a hint too. */
export const PORT_OR_MASK_AFTER = anyOf(
  /[:#]\d+(?!\d|\.\d)| port \d/, // 1.2.3.4:443
  /\/\d\d?(?![\w./])/, // 1.2.3.0/24
  /[ \t/]{1,20}(?:(?:net)?mask )?(?:255|0)\.\d/, // 1.2.3.0 255.255.255.0
);

/** A name with a capital and a slash, as in `Chrome/10.0.0.0`, but not F5's partition in `/Common/10.0.0.1`. */
export const PRODUCT_BEFORE = /(?<=(?<![\w./-])[A-Z]\w{0,30}[a-z][A-Z\d]{0,6}\/)/y;

// Mozilla/5.0 (X11) Chrome/120.0.0.0
const IN_USER_AGENT = /(?:(?:Mozilla\/|user.?agent).{0,300}[a-z]|\b(?:chrome|firefox|safari|edge?|opr))\//;
// "sw 12.1.2.3" may be a switch, and "fw 12.1.2.3" a firewall.
const NOT_DEVICE_WORD = /(?<!\b[fs]w[ \t]{1,4})/;

/** The hints that no address has before it, unlike the `obj-` of `obj-12.1.2.3`. */
export const STRONG_HINT_BEFORE = new RegExp(
  NOT_DEVICE_WORD.source +
    after(
      SOFTWARE_WORD,
      IMAGE_LABEL,
      SECOND_VERSION,
      IN_USER_AGENT,
      PROGRAM_FILE,
      EXCHANGE_BUILD,
      /(?:==|[<>~]=) ?/,
      /\b(?:jdk|jre|android|ios|junos|chrome|firefox|python|\.net) /,
    ).source,
  'iy',
);
export const STRONG_HINT_AFTER = anyOf(
  /[\w.-]{0,40}\.(?:bin|swi|pkg|img|iso|spa|jar|rpm|deb|msi|exe|dll|el\d)\b/, // nxos.9.3.1.2.bin, EOS-4.18.3.1F.swi
  /(?<=\b(?:v?eos|junos|arubaos|ios|linux)-[\d.]{7,15})/, // EOS-4.15.2.1F
  /-(?:\d{1,4}-)?(?:generic|amd64|microsoft|alpha|beta|rc\d|snapshot)/, // 5.4.0.1-generic
);
