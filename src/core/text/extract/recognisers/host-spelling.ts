import { tryParseHostName } from '../../../address/host-name.js';
import { isAt } from '../../../sticky-patterns.js';
import { unitAt } from '../characters.js';
import { AS_WRITTEN, type Key, type Lookalike } from '../values.js';
import { hasLongSuffix, type Suffix, suffixOf } from './suffixes.js';

/** A host name at the start of a word, judged by its spelling alone. */
export interface Name {
  readonly key: Key;
  readonly length: number;
  /** `sure` also stands for any name whose other labels leave no doubt. */
  readonly suffix: Suffix;
  readonly lookalike?: Lookalike;
}

// www.example.com, but no name that needs Punycode
const PLAIN_NAME = /^(?:(?!xn--)[a-z\d](?:[a-z\d-]{0,61}[a-z\d])?\.)+[a-z]+$/i;
// 192.0.2.1.ssh
const ADDRESS_AND_SERVICE = /^(?:\d{1,3}\.){4}[^.]+$/;

/** A domain written backwards. */
const PACKAGE = /^(?:com|org|javax?|jdk|androidx|kotlinx?|scala)\.(?!.*\b(?:com|org)$)/;
// de.example.shop.app
const NATIONAL_PACKAGE = /^(?:cn|de|fr|io|jp|me|nl|ru|tv|uk)(?:\.[a-z]+){2,}\.(?!info|local)[a-z]{3,}$/;
const DOT_NET_PRODUCT = /^(?:asp|vb|ado|system|json|sun|android)\.net$/i;
/** First labels that are objects, settings and syslog facilities far more often than hosts. */
const CODE_ROOTS = new Set(
  `this self super os sys log logger logging console window document process config settings options opts args env req
   res request response result ctx context err error event obj object item value user system android sun net io
   kernel kern daemon authpriv auth syslog cron local0 local1 local2 local3 local4 local5 local6 local7 rc jail
   threading spring spark yarn hadoop mapred mapreduce dfs ipc akka catalina django docker-compose dockerfile package
   main index message msg`.split(/\s+/),
);
/** Labels that only hosts have: www, mail1.x, a service, and a provider's name for an address. */
const HOST_LABELS = [
  /^www\d*\.|\.example\.[^.]+$/,
  /^(?:smtp|imap|mail|mx|ns|cdn|ftp|vpn|api|gw|dns|ntp)\d*\..*\./,
  /^_\w+\._/,
  /\d(?:[.-]\d+){3}\.(?:[\w-]+\.)*[a-z][\w-]{3,}\.[a-z]+$/,
];
// kernel.pty.nr, net.ipv4.conf.lo.tag, fs.inode.nr. Never under a suffix that only hosts have.
const SYSCTL_KEY =
  /^(?:net\.(?:ipv[46]|inet6?|core|netfilter|bridge|link|unix|mptcp|sctp)|kernel\.(?:pty|random|keys|sched\w*|yama|seccomp)|fs\.(?:aio|inode|inotify|quota|nfs|xfs|mqueue)|dev\.(?:cdrom|raid|tty|scsi|cpu)|machdep|vfs)\.(?!(?:.*\.)?(?:com|net|org|local|lan|corp|internal)$)/;
/** Cisco's signed software: `asa952-2-lfbff-k8.SPA`. */
const SIGNED_IMAGE = /^[a-z].*\.SPA$/;
const SYSLOG_SELECTOR = /^(?:mail|ftp|lpr|news|uucp)\.info$/;
/** Country codes that are also the names of fields and packages. */
const WORDLIKE_COUNTRY = /^(?:io|to|is|it|at|me|no|us|be|by|ch|ca|gt|lt|ge|ne|tz|ua)$/;
// web1.shop.store
const NUMBERED_LABEL = /^[a-z][a-z-]*\d[a-z\d-]*\.[^.]+\./;
const EXAMPLE_NAME = /^example\.[^.]+$/;
const PRIVATE_SUFFIX = /^(?:local|internal|LOCAL|INTERNAL)$/;
// config.default.svc.cluster.local
const PRIVATE_ZONE = /\.(?:svc|corp|cluster)\./;
// user_info.de, newUser.fr, 1.2.de
const VARIABLE_AND_FIELD = /^[^.]*(?:_|[a-z][A-Z])[^.]*\.\w+$|^[\d.]+\w+$/;
// 1.2.final
const NUMBER_AND_WORD = /^[\d.]+\.[a-z]+$/i;
// 1.2.0.192.in-addr.arpa
const REVERSE_NAME = /\.(?:in-addr|ip6)\.arpa$/i;
/** poczta.onet.pl is a host, though backup.pl and README.en.md are files. */
const HOST_WITH_EXTENSION =
  /^[a-z\d.-]+\.(?:[a-z\d-]+\.(?:pl|rs|cc|ms|la|ml|cl|network|link|run|one|cat)|[a-z\d-]{5,}\.(?:in|am|ac))$/;

/** A name with more after it: BSD's `host.port`, or a file or a key that is named after a host. */
const NAME_AND_MORE = /^(?<name>.+\.(?:com|net|org|edu|gov|local|localdomain|lan|corp|internal|co\.[a-z]{2}))[._-]/i;
// edge.example.de.443
const NAME_AND_PORT = /^(?<name>.+\.[a-z]{2,})\.(?:\d+|https?|ssh|domain)$/i;
const SERVICES = new Set(
  `http https http-alt ssh domain smtp smtps submission imap imaps pop3 pop3s ntp ftp telnet ldap ldaps snmp bgp mdns
   bootpc bootps mysql postgresql syslog microsoft-ds netbios-ns netbios-dgm netbios-ssn`.split(/\s+/),
);

/** First labels that may make a name a package or a number. */
const SUSPECT_ROOT = /(?:com|org|java|jdk|android|kotlin|scala|asp|vb|ado|system|json|sun|\d+)x?\./;
const COMMON_NAME = new RegExp(
  String.raw`(?!${SUSPECT_ROOT.source})(?:[a-z\d]+(?:-[a-z\d]+)*\.)+(?:com|net|org|edu|gov)`,
  'y',
);

/** The commonest case, which needs none of the rules below: a short name in lower case under .com or the like. */
export function isCommonName(text: string, start: number, end: number): boolean {
  return (
    unitAt(end - 4) === 0x2e && end - start < 64 && isAt(COMMON_NAME, text, start) && COMMON_NAME.lastIndex === end
  );
}

/** The canonical form of a name that is known to be meant as a host, if it has a known suffix. */
export function readKnownHost(written: string): string | null {
  const dot = written.lastIndexOf('.');
  if (dot < 1 || written.length > 253 || !suffixOf(written.slice(dot + 1).toLowerCase())) return null;
  if (ADDRESS_AND_SERVICE.test(written)) return null;
  const name = PLAIN_NAME.test(written) ? written.toLowerCase() : tryParseHostName(written, { dnsLabels: true });
  return name ?? null;
}

export function isPackage(name: string): boolean {
  return PACKAGE.test(name);
}

export function readName(word: string): Name | null {
  if (SYSCTL_KEY.test(word) || SIGNED_IMAGE.test(word)) return null;
  const whole = readWholeName(word);
  if ((whole && !whole.lookalike) || word.length > 300) return whole;
  const inner = readWholeName((NAME_AND_MORE.exec(word) ?? NAME_AND_PORT.exec(word))?.groups?.name ?? '');
  if (!inner || inner.lookalike) return whole;
  const more = word.slice(inner.length + 1);
  const isSocket = word[inner.length] === '.' && (/^\d{1,5}$/.test(more) || SERVICES.has(more));
  return isSocket ? inner : (whole ?? { ...inner, lookalike: 'part of a name' });
}

function readWholeName(written: string): Name | null {
  const value = readKnownHost(written);
  if (!value) return null;
  const last = written.slice(written.lastIndexOf('.') + 1);
  const usually = suffixOf(last.toLowerCase()) ?? 'usual';
  const suffix = usually === 'sure' || isEvident(value, usually) ? 'sure' : usually;
  return {
    key: value === written ? AS_WRITTEN : value,
    length: written.length,
    suffix,
    lookalike: judgeSpelling(written, last, suffix, usually),
  };
}

function isEvident(name: string, suffix: Suffix): boolean {
  if (name.endsWith('.java')) return false;
  if (HOST_LABELS.some((labels) => labels.test(name)) || (suffix !== 'extension' && EXAMPLE_NAME.test(name)))
    return true;
  return name.at(-3) === '.' && hasLongSuffix(name);
}

function judgeSpelling(written: string, last: string, suffix: Suffix, usually: Suffix): Lookalike | undefined {
  if (isPackage(written) || (usually !== 'sure' && NATIONAL_PACKAGE.test(written))) return 'package';
  if (suffix === 'sure') return judgeSureSuffix(written, last);
  const hasCodeRoot = CODE_ROOTS.has(written.slice(0, written.indexOf('.')).toLowerCase());
  if (suffix === 'extension') return HOST_WITH_EXTENSION.test(written) && !hasCodeRoot ? undefined : 'file name';
  if (last === 'app' && /^[A-Z]/.test(written)) return 'file name';
  // Machines on a private network have any name, with capitals and underscores.
  if (PRIVATE_SUFFIX.test(last)) {
    return hasCodeRoot && !NUMBERED_LABEL.test(written) && !PRIVATE_ZONE.test(written) ? 'code' : undefined;
  }
  if (suffix === 'usual' && /^[a-z]{2}$/.test(last) && !WORDLIKE_COUNTRY.test(last)) {
    return VARIABLE_AND_FIELD.test(written) ? 'code' : undefined;
  }
  if (SYSLOG_SELECTOR.test(written)) return 'code';
  const isMixedCase = /[a-z]/.test(written) && (/[A-Z]/.test(last) || /[a-z][A-Z]/.test(written));
  if (hasCodeRoot || isMixedCase || written.includes('_') || NUMBER_AND_WORD.test(written)) return 'code';
  return suffix === 'word' && !NUMBERED_LABEL.test(written) ? 'code' : undefined;
}

function judgeSureSuffix(written: string, last: string): Lookalike | undefined {
  if (REVERSE_NAME.test(written)) return 'reverse name';
  const isNamespace = (last === 'Net' || written === 'Microsoft.NET') && !/example|www/i.test(written);
  return isNamespace || DOT_NET_PRODUCT.test(written) ? 'package' : undefined;
}
