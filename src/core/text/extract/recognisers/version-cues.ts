import { after, anyOf } from '../characters.js';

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

/** After one of these, the numbers are a version whatever their size. */
export const SURE_CUE_BEFORE = after(VERSION_LABEL, LETTER_V, WINDOWS_PACKAGE);

// Firefox/3.6.0.1
const PRODUCT_AND_SLASH = /(?<![\w./-])[\w.-]{0,40}[a-z][a-z\d+]{0,3}\//;
// app-1.2.3.4.jar, left-pad@1.3.0.1
const PACKAGE_NAME = /[a-z][a-z\d+]{0,3}[_~-]|[a-z]-[a-z]{1,20}@/;
// firmware: 5.8.0.3
const SOFTWARE_WORD =
  /\b(?:build|release|firmware|fw|kernel|driver|bios|sdk|framework|patch|software|sw)[ \t"':=(]{1,4}/;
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

/** A name with a capital and a slash, as in `Chrome/10.0.0.0`. */
export const PRODUCT_BEFORE = /(?<=(?<![\w.-])[A-Z]\w{0,30}[a-z][A-Z\d]{0,6}\/)/y;
