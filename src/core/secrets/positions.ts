import { type HasKeywords, KeywordIndex } from '../keyword-index.js';
import { type SecretSpan, unquoted, WORD_OR_QUOTED } from './spans.js';

// Secrets that only their place in one particular statement or command line marks as such.

interface Rule extends HasKeywords {
  /** It ends with the secret, which is the group `value`. */
  readonly pattern: RegExp;
}

/** `keywords` are separated by bars. */
function rule(keywords: string, before: string, value = WORD_OR_QUOTED): Rule {
  return { keywords: keywords.split('|'), pattern: new RegExp(`${before}(?<value>${value})`, 'g') };
}

/** The place after an option, in a line that has one of these programs before it. */
function option(programs: string, flags: string): string {
  return String.raw`[ \t](?:${flags})(?<=\b(?:${programs})\b[^\n|;]{0,1000})`;
}

const SNMP_AUTH = String.raw`(?:md5|sha(?:2?-?\d{1,3})?)`;
const SNMP_PRIV = '(?:3?des(?:56)?|aes(?:[ -]?(?:128|192|256))?)';
const SNMP_STORED = '(?:(?:clear|encrypted|cipher|simple|auth-pass|priv-pass|plaintext|ciphertext) ){0,2}';
const IN_SNMP_USER = String.raw`(?<=\bsnmp(?:-server|-agent|v3)? (?:usm-)?user .{0,400})`;
const SNMP_HOST_OPTIONS = String.raw`(?:(?:traps?|informs?|version (?:1|2c)|v1|v2c|vrf \S+|clear|encrypted) )*`;
/** The ASA names an interface first, and marks its community with a keyword: `inside nms1 poll community …`. */
const NOT_ASA_HOST = String.raw`(?![\w-]+ (?!traps? |informs? )\S+ (?:community|poll|trap|version)(?!\S))`;
const NOT_SNMP_HOST_KEYWORD = String.raw`(?!(?:traps?|informs?|version|v[123]c?|vrf|use-vrf|filter-vrf|source-interface|community|poll|udp-port|clear|encrypted)(?!\S)|[\d.]{7,15}(?!\S))`;
/** `user:password`, of which this takes the second part. */
const AFTER_USER = String.raw`[ =]?["']?[^\s:"']{0,100}:`;
const REST_OF_ARGUMENT = String.raw`(?<="[^\s"]{0,101})[^"\n]+|(?<='[^\s']{0,101})[^'\n]+|\S+`;

const RULES: readonly Rule[] = [
  // snmp-server community s3cret RO, set snmp community s3cret, snmp-agent community read cipher s3cret
  rule(
    'snmp',
    String.raw`\bsnmp(?:v[12]c?)?(?:-server|-agent)?[ -](?:mib )?(?:[\w-]{1,20} [\w.:-]{1,60} ){0,3}?(?:community(?:-map|-string)?|trap-group) (?:(?:(?<=snmp-agent community )(?:read|write)|cipher|simple|clear|encrypted|create|[0678]) (?=\S))*(?!(?:complexity-check|add|set|print|strings?|name|index)(?!\S)|[=:{])`,
  ),
  // snmp-server host inside 192.0.2.1 poll community s3cret
  rule('snmp', String.raw`\bsnmp-server host .{1,120}? community (?:[08] (?=\S))?`),
  // snmp-server host 192.0.2.1 traps version 2c s3cret
  rule('snmp', String.raw`\bsnmp-server host ${NOT_ASA_HOST}\S+ ${SNMP_HOST_OPTIONS}${NOT_SNMP_HOST_KEYWORD}`),
  // snmp-agent target-host trap address udp-domain 192.0.2.1 params securityname cipher s3cret
  rule('snmp', ' params securityname (?:cipher )?'),
  // snmp-server user lee ops v3 auth sha s3cret priv aes 128 s3cret
  rule('snmp', ` auth(?:entication-mode)? ${SNMP_AUTH} ${IN_SNMP_USER}${SNMP_STORED}`),
  rule('snmp', ` priv(?:acy-mode)? ${IN_SNMP_USER}(?:${SNMP_PRIV} )?${SNMP_STORED}(?!(?:read|write|access)(?!\\S))`),
  // Junos: community s3cret {
  rule('community|trap-group', String.raw`(?:^|\n)[ \t+-]{0,40}(?:community|trap-group) (?=\S+ \{[ \t]*(?:$|[\r\n]))`),
  // set snmp v3 snmp-community first community-name s3cret
  rule('community-name', String.raw`\bcommunity-name `),
  // FortiOS marks every stored secret: set sae-password ENC s3cret, set md5-key 1 "ENC s3cret"
  rule('ENC ', String.raw`\bset [\w-]{1,40} (?:\d{1,3} )?"?ENC `, String.raw`[^\s"]+`),
  // snmpd.conf: rocommunity s3cret, com2sec local default s3cret, createUser lee SHA s3cret AES s3cret
  rule('community|com2sec', String.raw`\b(?:(?:r[ow]|trap)community6?|com2sec6?[ \t]+\S{1,64}[ \t]+\S{1,64})[ \t]+`),
  rule('createUser', String.raw` (?:MD5|SHA|AES|DES)(?:-?\d{3})? (?<=\bcreateUser .{0,200})`),

  // standby 1 authentication s3cret, vrrp 1 peer authentication text s3cret, ip nhrp authentication s3cret
  rule(
    'standby|vrrp|glbp|hsrp|nhrp|authentication text',
    String.raw`(?:\b(?:standby|vrrp|glbp|hsrp|nhrp)(?: \d{1,4})?(?: peer)? authentication (?:text )?|(?:^|\n)[ \t]{1,40}authentication text )(?!(?:md5|ietf-md5|text)(?!\S))`,
  ),
  // ospf authentication-mode md5 1 cipher s3cret, ospfv3 authentication ipsec spi 256 sha1 7 s3cret
  rule('authentication-mode', String.raw`\bauthentication-mode (?:[\w-]{1,20} ){0,3}?(?:cipher|plain) `),
  rule('ipsec spi', String.raw` (?:md5|sha1|3?des|aes-cbc \d{3}) (?<=\bipsec spi \d{1,10} .{0,200})(?:[07] )?`),
  // set session-key inbound esp 256 cipher 0123abcd authenticator 0123abcd
  rule('session-key', String.raw` (?:ah \d{1,10}|cipher|authenticator) (?<=\bsession-key (?:in|out)bound .{0,200})`),
  // ASA: aaa-server RADIUS (inside) host 192.0.2.1 s3cret timeout 5
  rule('aaa-server', String.raw`\baaa-server \S{1,64} (?:\(\S{1,64}\) )?host \S{1,253} (?!timeout )`),
  // Arista's TerminAttr: -ingestauth=key,s3cret
  rule('auth=key,', 'auth=key,'),
  // strongSwan: 192.0.2.1 : PSK "s3cret"
  rule(' EAP | XAUTH ', ': (?:EAP|XAUTH) (?=")'),

  // curl -u lee:s3cret
  rule('curl', option('curl', '-[a-zA-Z]{0,5}[uU]|--(?:proxy-)?user') + AFTER_USER, REST_OF_ARGUMENT),
  // snmpwalk -v2c -c s3cret, snmpget -v3 -A s3cret -X s3cret
  rule('snmp', `${option('snmp(?:bulk)?(?:walk|get|getnext|set|trap|table|status)', '-[cAX]')} ?`),
  rule('sshpass', String.raw`\bsshpass -p ?`),
  rule('mysql|mariadb', option('mysql(?:dump|admin)?|mariadb', '-p')),
  rule('ipmitool', `${option('ipmitool', '-P')} ?`),
  rule('redis-cli', `${option('redis-cli', '-a')} `),
  rule('ldap', `${option('ldap(?:search|add|modify|whoami)', '-w')} `),
];

const INDEX = new KeywordIndex(RULES);

export const POSITION_KEYWORDS = RULES.flatMap(({ keywords }) => keywords);

export function positionSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  for (const { pattern } of INDEX.itemsFor(text)) {
    pattern.lastIndex = 0;
    for (let match = pattern.exec(text); match; match = pattern.exec(text)) {
      spans.push(unquoted(text, pattern.lastIndex - (match.groups?.value?.length ?? 0), pattern.lastIndex));
    }
  }
  return spans;
}
