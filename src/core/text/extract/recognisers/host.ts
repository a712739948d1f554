import { tryParseHostName } from '../../../address/host-name.js';
import { isAt } from '../characters.js';
import type { Lookalike } from '../finding.js';
import type { Page } from '../page.js';
import { hasLongSuffix, type Suffix, suffixOf } from './suffixes.js';

/** A host name at the start of a word, judged by its spelling alone. */
export interface Name {
  readonly value: string;
  readonly length: number;
  /** `sure` also stands for any name whose other labels leave no doubt. */
  readonly suffix: Suffix;
  readonly doubt?: Lookalike;
}

const PACKAGE_ROOT = /^(?:com|org|javax?|jdk|androidx|kotlinx?|scala)\.(?!.*\b(?:com|org)$)/;
const DOT_NET_PRODUCT = /^(?:(?:asp|vb|ado|system|json|sun|android)\.net|Microsoft\.N\w+)$/i;
/** First labels that are objects, settings and syslog facilities far more often than hosts. */
const CODE_ROOT =
  /^(?:this|self|super|os|sys|log|logger|logging|console|window|document|process|config|settings|env|req|res|request|response|ctx|err|error|event|obj|item|user|system|android|sun|net|io|kernel|kern|daemon|local\d|authpriv|auth|syslog|cron|rc|jail|threading|spring|spark|yarn|hadoop|mapred|mapreduce|dfs|ipc|akka|zookeeper|catalina|django|docker-compose|dockerfile|package|main|index)\./i;
const HOST_LABEL =
  /^(?:www|smtp|imap|mx|ns|cdn|ftp|vpn|api|gw|dns|ntp|mail(?=\..*\.))\d*\.|(?:^|\.)example\.[^.]+$|^_[a-z]+\._/;
const NUMBERED_LABEL = /^[a-z][a-z-]*\d[a-z\d-]*\.[^.]+\./;
/** A name with more after it: BSD's `host.port`, or a file or a key that is named after a host. */
const NAME_AND_MORE =
  /^(.+\.(?:com|net|org|edu|gov|local|localdomain|lan|corp|internal|co\.[a-z]{2}))[._-]|^(.+\.[a-z]{2,})\.\d+$/i;
const SERVICE =
  /^\.(?:\d{1,5}|https?|ssh|domain|smtps?|submission|imaps?|pop3s?|ntp|ftp|telnet|ldaps?|snmp|bgp|mdns|bootp[cs]|mysql|postgresql|syslog|microsoft-ds|netbios-\w+|http-alt)$/;

const CUE_BEFORE =
  /(?<=(?:host(?:name)?|domain|server(?:[ _]?name)?|fqdn|sni|relay|helo|ehlo|\b(?:ping|dig|nslookup|traceroute|ssh|cname|ptr|cn|dns|site|visit|query|resolv(?:e|ing)|connect(?:ed|ing|ion)? (?:to|from)))[ \t"':=]{1,4}|(?<![:/])\/\/|\*\.)/iy;
const CUE_AFTER = /:(?:443|8080|8443)\b(?!:)| ?[[(](?:\d{1,3}\.){3}\d|\.?[ \t]+(?:\d+[ \t]+)?IN[ \t]/y;
const IN_PATH = /(?<=(?<![/\\])[/\\])[^./\s]+\.[a-z]+(?![\w.@-])/iy;
const AS_CODE = /\((?!\d{1,3}\.\d)|=|\$\w/y;
const ON_SOCKET_LINE = /(?<=\b(?:tcp|udp|ip)(?:4|6|46)?\b.{0,120}|[<>] )|\S+ [<>] /iy;

/** The canonical form of a name that is known to be meant as a host, if it has a known suffix. */
export function readKnownHost(written: string): string | null {
  const dot = written.lastIndexOf('.');
  if (dot < 1 || written.length > 253 || !suffixOf(written.slice(dot + 1).toLowerCase())) return null;
  return tryParseHostName(written, { dnsLabels: true }) ?? null;
}

export function isPackage(name: string): boolean {
  return PACKAGE_ROOT.test(name);
}

export function readName(word: string): Name | null {
  // An address and a service, as in 192.0.2.1.shell.
  if (/^(?:\d{1,3}\.){4}[^.]+$/.test(word)) return null;
  const whole = readWholeName(word);
  if (whole && !whole.doubt) return whole;
  const [, beforeMore, beforePort] = (word.length < 300 && NAME_AND_MORE.exec(word)) || [];
  const inner = readWholeName(beforeMore ?? beforePort ?? '');
  if (!inner || inner.doubt || (inner.suffix !== 'sure' && CODE_ROOT.test(word))) return whole;
  if (SERVICE.test(word.slice(inner.length))) return { ...inner, doubt: undefined };
  return whole ?? { ...inner, doubt: 'part of a name' };
}

function readWholeName(written: string): Name | null {
  const value = readKnownHost(written);
  if (!value) return null;
  const last = written.slice(written.lastIndexOf('.') + 1);
  const isEvident = HOST_LABEL.test(value) || (last.length === 2 && hasLongSuffix(value));
  const suffix = isEvident && last !== 'java' ? 'sure' : (suffixOf(last.toLowerCase()) ?? 'usual');
  return { value, length: written.length, suffix, doubt: doubtAboutSpelling(written, last, suffix) };
}

function doubtAboutSpelling(written: string, last: string, suffix: Suffix): Lookalike | undefined {
  if (/\.(?:in-addr|ip6)\.arpa$/i.test(written)) return 'reverse name';
  if (isPackage(written) || (DOT_NET_PRODUCT.test(written) && written !== 'microsoft.net')) return 'package';
  if (suffix === 'sure')
    return /^[A-Z][a-z].*\.Net$/.test(written) && !/example|www/i.test(written) ? 'package' : undefined;
  const labels = written.split('.').length;
  if (suffix === 'extension') {
    // poczta.onet.pl is a host, but README.en.md and libfoo.1.so are not.
    return labels > 2 &&
      /^[a-z\d.-]+\.(?:pl|rs|cc|in|am|ac|ms|la|ml|network|link|run|one|cat)$/.test(written) &&
      !CODE_ROOT.test(written)
      ? undefined
      : 'file name';
  }
  if (last === 'app' && /^[A-Z]/.test(written)) return 'file name';
  if (CODE_ROOT.test(written) || /^[\d.]+\.[a-z]+$/i.test(written)) return 'code';
  // Machines on a private network have capitals and underscores in their names.
  if (/^(?:local|internal)$/i.test(last))
    return /^(?:Local|Internal)$/.test(last) && !/\d/.test(written) ? 'code' : undefined;
  const isMixedCase = /[a-z]/.test(written) && (/[A-Z]/.test(last) || /[a-z][A-Z]/.test(written));
  if (isMixedCase || written.includes('_')) return 'code';
  return suffix === 'word' && !NUMBERED_LABEL.test(written) ? 'code' : undefined;
}

/** Reports the name as its surroundings make it out, and gives its end. */
export function reportName(page: Page, name: Name, start: number): number {
  const end = start + name.length;
  page.report('host', name.value, start, end, doubtInPlace(page.text, name, start, end));
  return end;
}

function doubtInPlace(text: string, { suffix, doubt }: Name, start: number, end: number): Lookalike | undefined {
  if (doubt === 'code' || doubt === 'file name') {
    return (isAt(CUE_BEFORE, text, start) && !isAt(AS_CODE, text, end)) || isAt(CUE_AFTER, text, end)
      ? undefined
      : doubt;
  }
  if (doubt || suffix === 'sure' || isAt(CUE_AFTER, text, end)) return doubt;
  if (isAt(AS_CODE, text, end)) return 'code';
  if (text[end] === '.' && /\d/.test(text.charAt(end + 1)))
    return isAt(ON_SOCKET_LINE, text, start) ? undefined : 'file name';
  return isAt(IN_PATH, text, start) ? 'file name' : undefined;
}
