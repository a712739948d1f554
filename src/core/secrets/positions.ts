import { finderOf, secretAfter } from './place-rules.js';
import { WORD_OR_QUOTED } from './spans.js';

// Secrets that only their place in one particular statement of a configuration marks as such.

const SNMP_AUTH = String.raw`(?:md5|sha(?:2?-?\d{1,3})?)`;
const SNMP_PRIV = '(?:3?des(?:56)?|aes(?:[ -]?(?:128|192|256))?)';
const SNMP_STORED = '(?:(?:clear|encrypted|cipher|simple|auth-pass|priv-pass|plaintext|ciphertext) ){0,2}';
const IN_SNMP_USER = String.raw`(?<=\bsnmp(?:-server|-agent|v3)? (?:usm-)?user .{0,400})`;
const SNMP_HOST_OPTIONS = String.raw`(?:(?:traps?|informs?|version (?:1|2c)|v1|v2c|vrf \S+|clear|encrypted) )*`;
/** The ASA names an interface first, and marks its community with a keyword: `inside nms1 poll community …`. */
const NOT_ASA_HOST = String.raw`(?![\w-]+ (?!traps? |informs? )\S+ (?:community|poll|trap|version)(?!\S))`;
const NOT_SNMP_HOST_KEYWORD = String.raw`(?!(?:traps?|informs?|version|v[123]c?|vrf|use-vrf|filter-vrf|source-interface|community|poll|udp-port|clear|encrypted)(?!\S)|[\d.]{7,15}(?!\S))`;
const GAP = String.raw`[ \t]{1,20}`;
/** `snmp-server `, `snmp mib `, or `snmptrap NMS version v2c server nms1 `. */
const SNMP_COMMAND = String.raw`\bsnmp(?:v[12]c?|trap \S{1,64})?(?:-server|-agent)?(?:-|${GAP})(?:mib |add )?(?:[\w-]{1,20} [\w.:-]{1,60} ){0,3}?`;
const COMMUNITY_OPTION =
  '(?:(?<=snmp-agent community )(?:read|write)|(?<=(?:set snmp|add) community )read-?(?:only|write(?:-all)?)|cipher|simple|clear|encrypted|create|[0678])';
/** Another keyword, a label's end, or the next word of a sentence such as "SNMP community string is wrong". */
const NOT_COMMUNITY = String.raw`(?!(?:complexity-check|add|set|print|strings?|name|index|is|for|not|mismatch)(?![^\s:])|[=:{])`;

export const POSITION_FINDER = finderOf([
  // snmp-server community s3cret RO, set snmp community read-only s3cret, snmp-agent community read cipher s3cret
  secretAfter(
    'snmp',
    String.raw`${SNMP_COMMAND}(?:community(?:-map|-string)?|trap-group)${GAP}(?:${COMMUNITY_OPTION}${GAP}(?=\S))*${NOT_COMMUNITY}`,
    WORD_OR_QUOTED,
    'i',
  ),
  // snmp-server host inside 192.0.2.1 poll community s3cret
  secretAfter('snmp', String.raw`\bsnmp-server host .{1,120}? community (?:[08] (?=\S))?`),
  // snmp-server host 192.0.2.1 traps version 2c s3cret
  secretAfter('snmp', String.raw`\bsnmp-server host ${NOT_ASA_HOST}\S+ ${SNMP_HOST_OPTIONS}${NOT_SNMP_HOST_KEYWORD}`),
  // CatOS: set snmp trap 192.0.2.1 s3cret port 162
  secretAfter('snmp', String.raw`\bset snmp trap [\d.]{7,15} `),
  // snmp-agent target-host trap address udp-domain 192.0.2.1 params securityname cipher s3cret
  secretAfter('snmp', ' params securityname (?:cipher )?'),
  // snmp-server user lee ops v3 auth sha s3cret priv aes 128 s3cret
  secretAfter('snmp', ` auth(?:entication-mode)? ${SNMP_AUTH} ${IN_SNMP_USER}${SNMP_STORED}`),
  secretAfter(
    'snmp',
    ` priv(?:acy-mode)? ${IN_SNMP_USER}(?:${SNMP_PRIV} )?${SNMP_STORED}(?!(?:read|write|access)(?!\\S))`,
  ),
  // Junos: community s3cret {. Nokia: community "s3cret" hash2 r version both
  secretAfter(
    'community|trap-group',
    String.raw`(?:^|\n)[ \t+-]{0,40}(?:community|trap-group) (?=\S+ (?:\{[ \t]*(?:$|[\r\n]|authorization|clients)|(?:hash2? )?(?:r|rw|rwa) version ))`,
  ),
  // set snmp v3 snmp-community first community-name s3cret
  secretAfter('community-name', String.raw`\bcommunity-name `),
  // FortiOS marks every stored secret: set sae-password ENC s3cret, set md5-key 1 "ENC s3cret"
  secretAfter('ENC ', String.raw`\bset [\w-]{1,40} (?:\d{1,3} )?"?ENC `, String.raw`[^\s"]+`),
  // snmpd.conf: rocommunity s3cret, com2sec local default s3cret, createUser lee SHA s3cret AES s3cret
  secretAfter(
    'community|com2sec',
    String.raw`\b(?:(?:r[ow]|trap)community6?|com2sec6?[ \t]+\S{1,64}[ \t]+\S{1,64})[ \t]+`,
  ),
  secretAfter('createUser', String.raw` (?:MD5|SHA|AES|DES)(?:-?\d{3})? (?<=\bcreateUser .{0,200})`),

  // standby 1 authentication s3cret, vrrp 1 peer authentication text s3cret, ip nhrp authentication s3cret
  secretAfter(
    'standby|vrrp|glbp|hsrp|nhrp|authentication text|text-authentication',
    String.raw`(?:\b(?:standby|vrrp|glbp|hsrp|nhrp)(?: \d{1,4})?(?: peer)? authentication (?:text )?|(?:^|\n)[ \t]{1,40}(?:authentication text|text-authentication) )(?!(?:md5|ietf-md5|text)(?!\S))`,
  ),
  // ospf authentication-mode md5 1 cipher s3cret, ospfv3 authentication ipsec spi 256 sha1 7 s3cret
  secretAfter('authentication-mode', String.raw`\bauthentication-mode (?:[\w-]{1,20} ){0,3}?(?:cipher|plain) `),
  secretAfter('ipsec spi', String.raw` (?:md5|sha1|3?des|aes-cbc \d{3}) (?<=\bipsec spi \d{1,10} .{0,200})(?:[07] )?`),
  // set session-key inbound esp 256 cipher 0123abcd authenticator 0123abcd
  secretAfter(
    'session-key',
    String.raw` (?:ah \d{1,10}|cipher|authenticator) (?<=\bsession-key (?:in|out)bound .{0,200})`,
  ),
  // ASA: aaa-server RADIUS (inside) host 192.0.2.1 s3cret timeout 5
  secretAfter('aaa-server', String.raw`\baaa-server \S{1,64} (?:\(\S{1,64}\) )?host \S{1,253} (?!timeout )`),
  // In a server group: server 192.0.2.1 key s3cret. In ntp.conf, a number there names a key.
  secretAfter(
    'server ',
    String.raw`(?:^|\n) {1,8}server [\da-f.:]{3,45} (?:[a-z-]{1,20} \d{1,5} ){0,3}key (?!\d{1,10}(?!\S))`,
  ),
  // syscon address 192.0.2.1 s3cret, syscon password s3cret
  secretAfter('syscon ', String.raw`\bsyscon (?:address [\d.]{7,15}|password) `),
  // crypto pki token … user-pin 0 123456
  secretAfter('-pin ', String.raw`(?<=\s|--)(?:user|so)-pin (?:[067] )?(?=\d{4})`),
  // event manager environment _email_password s3cret
  secretAfter(
    'event manager',
    String.raw`\bevent manager environment \w{0,40}(?:pass(?:word|wd)?|secret|token) `,
    WORD_OR_QUOTED,
    'i',
  ),
  // Arista's TerminAttr: -ingestauth=key,s3cret
  secretAfter('auth=key,', 'auth=key,'),
  // strongSwan: 192.0.2.1 : PSK "s3cret"
  secretAfter(' EAP | XAUTH ', ': (?:EAP|XAUTH) (?=")'),
  // Junos marks every stored secret: value "s3cret"; ## SECRET-DATA
  secretAfter('SECRET-DATA', String.raw`(?<!ssh-\w{3,7}|nistp\d{3}) (?="[^"\n]{1,4000}"; ## SECRET-DATA)`),
  // test aaa group radius lee s3cret legacy, config mgmtuser add lee s3cret, stats auth lee:s3cret
  secretAfter(
    'test aaa|user add|stats auth',
    String.raw`\b(?:(?:test aaa group \S{1,64}|config (?:mgmt|net)user add) \S{1,64} |stats auth [^\s:]{1,64}:)`,
  ),
  // AireOS: config radius auth add 1 192.0.2.1 1812 ascii s3cret
  secretAfter('config radius|config tacacs', String.raw`\bconfig (?:radius|tacacs) \w{4} add .{1,80}? (?:ascii|hex) `),
  // WEP: encryption key 1 size 128bit 7 s3cret. ASA: crypto ca import VPN pkcs12 s3cret
  secretAfter(
    'bit |pkcs12 ',
    String.raw`\b(?:key \d size \d{2,3}bit (?:[07] )?|crypto ca (?:im|ex)port \S{1,64} pkcs12 (?!\w+:|terminal))`,
  ),
  // show key chain: key 1 -- text "s3cret". show standby: Authentication text, string "s3cret"
  secretAfter(' text', '(?: -- text (?:[07] )?|Authentication text,? (?:string )?)(?=")'),
  // tac_plus: key = s3cret, login = cleartext s3cret
  secretAfter(
    'key = |= cleartext |= des ',
    String.raw`(?:(?:^|\n)[ \t]{0,40}key = (?=\S+$)(?!"?/)|= (?:cleartext|des) )`,
  ),
  // A script of RouterOS: :local vpnpass "s3cret"
  secretAfter(':local |:global ', String.raw`:(?:local|global) \w{0,40}(?:[Pp]ass|[Kk]ey)[ \t]{1,20}(?=")`),
  // NetScaler: add system user lee s3cret -encrypted. EXOS: create account admin lee encrypted s3cret
  secretAfter(
    'add system user|create account',
    String.raw`(?:^|\n)(?:add system user \S{1,64} (?!-)|create account (?:admin|user) \S{1,64} (?:encrypted )?)`,
  ),
  // OpenWrt: option key 's3cret', wireless.radio0.key='s3cret'
  secretAfter('option key|wireless.', String.raw`\b(?:option key\d? |wireless\.\S{1,64}\.key\d?=)`),
]);
