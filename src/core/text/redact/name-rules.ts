import type { HasKeywords } from '../../keyword-index.js';
import { LETTERS } from '../extract/characters.js';

// The places where a line says that a word is a device's or a user's name, or an SNMP location or contact.

export interface NameRule extends HasKeywords {
  /** Each of its groups is named after the kind that it finds. */
  readonly pattern: RegExp;
}

/** `keywords` are separated by bars. */
function rule(keywords: string, pattern: string, flags = ''): NameRule {
  return { keywords: keywords.split('|'), pattern: new RegExp(pattern, `dg${flags}`) };
}

const CHARACTER = String.raw`\w${LETTERS}`;
const NAME = `(?!N/A)[${CHARACTER}](?:[${CHARACTER}.-]{0,100}[${CHARACTER}])?`;
const DEVICE = `(?<name>${NAME})`;
const LOCAL_USER = `(?<user>${NAME})`;
/** Also `CORP\lee`, `lee@example.com` and a machine's `WEB01$`. */
const USER = String.raw`(?<user>${NAME}(?:\\{1,2}${NAME})?(?:@${NAME})?\$?)`;
const QUOTE = String.raw`(?:\\?["'\x60])`;
/** Where a statement begins: behind indentation, a diff mark, a prompt or a log's "command:". */
const STATEMENT = String.raw`(?:^|[#>\]]|command:|cmd=)[ \t+!-]{0,40}(?:no |set (?:[\w.-]{1,40} ){0,6})?`;
/** `key=value`, `"key": "value"`, `Key . . . : value`, `Key....... value` or `<key>value`. */
const LABEL_END = String.raw`(?:=|${QUOTE}?[ \t.]{0,60}(?::|= |\.\.|=>)[ \t]{0,40}|>)${QUOTE}?`;
/** An empty value may be followed by the next label. */
const NO_LABEL = String.raw`(?![${CHARACTER}]| ?:\s|=)`;

const DEVICE_LABEL =
  'host[ _.-]?name|(?:sys(?:tem)?|dev(?:ice)?|switch|computer|workstation|router|\\bap)[ _.-]?name|device id';
const DEVICE_RULES = [
  // hostname edge-north, set system host-name edge-north, sysname edge-north
  rule(
    'name',
    String.raw`(?:host-?name|switchname|sysname)(?<=${STATEMENT}(?:ppp chap )?[a-z-]{7,10})[ \t]+${QUOTE}?${DEVICE}${QUOTE}?;?[ \t]*(?:$|[#!'])`,
  ),
  // hostname "Core Switch 1"
  rule('name "', `${STATEMENT}(?:host-?name|sysname) "(?<name>[^"]{1,100})"`),
  // vdc edge-north id 1, cm device /Common/edge-north {, set snmp name edge-north, Linux web1 6.1.0-13-amd64 #1 SMP
  rule(
    'vdc |cm device |snmp name |Linux ',
    String.raw`^(?:vdc (?=\S+ id )|cm device (?:/Common/)?|set snmp name "?|Linux (?=\S+ \d\S+ #\d))${DEVICE}`,
  ),
  // ip host nms1 192.0.2.1, and the ASA's name 192.0.2.1 nms1
  rule('ip host |name ', String.raw`^(?:ip host (?:vrf \S{1,64} )?|name [\d.]{7,15} )${DEVICE}`),
  // Hostname: edge-north, devname="edge-north", System Name...... edge-north
  rule('name|device id', `(?:${DEVICE_LABEL})(?:${LABEL_END}|\\.0 = STRING: "?)${DEVICE}${NO_LABEL}`, 'i'),
  // edge-north uptime is 2 weeks, ! device: edge-north (vEOS)
  rule(' uptime is |! device: | con0 ', String.raw`^(?:[ !]{0,4}(?=\S+ (?:uptime|con0) is )|! device: )${DEVICE} `),
];

const CLOCK = String.raw`\d\d:\d\d:\d\d(?:[.,]\d{1,9})?`;
const BSD_TIME = String.raw`[A-Z][a-z]{2} [ \d]?\d(?: \d{4})? ${CLOCK}(?: \d{4}|[+-]\d\d:\d\d)?`;
const ISO_TIME = String.raw`\d{4}-\d\d-\d\dT${CLOCK}(?:Z|[+-]\d\d:?\d\d)?`;
/** The program, as in `sshd[812]:`. Without one, the word before is a host only if it has a digit or a dash. */
const SYSLOG_TAG = String.raw`(?:[\w./%()@-]{1,80}(?:\[\d{1,9}\])?)? ?:(?: |$)|(?<=[\d-]\S{0,60} )`;
const SYSLOG_RULES = [
  // Mar  4 09:41:27 edge-north sshd[812]: …, also behind the name of a file, as grep prints it
  rule(
    ':',
    String.raw`^(?:<\d{1,3}>|[\w./-]{1,80}:)?(?:(?:\d{4} )?${BSD_TIME}|${ISO_TIME}) {1,2}${DEVICE} (?:${SYSLOG_TAG})`,
  ),
  // Tue 2031-03-04 09:41:27 UTC web1 sshd[812]: …. Many programs write this time, so here the process id must follow.
  rule(
    ']: ',
    String.raw`^(?:[A-Z][a-z]{2} )?\d{4}-\d\d-\d\d ${CLOCK} (?:[A-Z]{3,4} )?${DEVICE} [\w./-]{1,80}\[\d{1,9}\]: `,
  ),
  // <34>1 2031-03-04T09:41:27Z edge-north sshd 812 - - …
  rule('>1 ', String.raw`^<\d{1,3}>1 \S{1,40} ${DEVICE} `),
  // 120: edge-north: Mar  4 09:41:27: %SYS-5-CONFIG_I: …
  rule(': %', String.raw`\d: ${DEVICE}: (?:\d{1,9}: )?[*.]?${BSD_TIME}`),
];

const CISCO_MODE = String.raw`(?:/[\w/-]{1,40})?(?:\([\w/ .-]{1,60}\))?`;
const TYPED_COMMAND = ' ?(?:$|[a-z]{2,20}(?:[ -]|$))';
const FORTIOS_COMMAND = 'get|show|config|diag(?:nose)?|exec(?:ute)?|edit|set|end|next';
const HUAWEI_COMMAND = 'dis(?:play)?|sys(?:tem-view)?|undo|interface|quit|save|ping|tracert';
const BEFORE_SHELL_PROMPT = String.raw`^(?:\([\w.-]{1,40}\) |\{\w{1,20}(?::\d)?\} ?)?\[?`;
const AFTER_SHELL_PROMPT = String.raw`(?:\([\w-]{1,40}\))?(?:[>#%]|[: ][^\s$#]{0,200} ?[$#%](?: |$)|\] (?:/[\w /-]{0,80})?>)`;
const PROMPT_RULES = [
  // edge-north#show run, edge-north(config-if)# shut, RP/0/RP0/CPU0:edge-north#, fw1/pri/act# show
  rule('#|>', String.raw`^(?:[A-Z]{1,3}/[\w/]{1,20}:|\*?[AB]:)?${DEVICE}${CISCO_MODE}[#>]${TYPED_COMMAND}`),
  // edge-north (global) # get system status
  rule(' # | $ ', String.raw`^${DEVICE}(?: \([\w-]{1,40}\))? [#$] (?:$|(?:${FORTIOS_COMMAND})\b)`),
  // <edge-north>display version, [~edge-north]display this
  rule('>|]', String.raw`^(?:<|\[[~*]?)${DEVICE}[>\]] ?(?:${HUAWEI_COMMAND})(?: |$)`),
  // lee@edge-north> show, lee@web1:~$ ls, [lee@web1 ~]$ ls, [lee@edge-north] > /ip address print
  rule('@', `${BEFORE_SHELL_PROMPT}${LOCAL_USER}@${DEVICE}${AFTER_SHELL_PROMPT}`),
  // F5: lee@(edge-north)(cfg-sync Standalone)(Active)(/Common)(tmos)#, [lee@edge-north:Active:Standalone] config #
  rule('(tmos|] ', String.raw`^\[?${LOCAL_USER}@\(?${DEVICE}(?:\)\(cfg-sync |:[\w :-]{1,60}\] \S{1,80} #)`),
  // ssh -p 22 lee@web1, and the comment of a public key: ssh-ed25519 AAAAC3Nz… lee@web1
  rule(
    'ssh |scp |sftp | AAAA',
    String.raw`(?:\b(?:ssh|scp|sftp) (?:\S{1,80} ){0,6}?| AAAA[\w+/=]{8,3000} )${LOCAL_USER}@${DEVICE}`,
  ),
];

const USER_KEYWORD = String.raw`(?:user-?name|local-user)(?<=${STATEMENT}(?:(?:ip|ppp|vpdn|password|dot1x) (?:\S{1,30} ){0,3})?(?:sent-)?[a-z-]{8,10})`;
const SERVICE_USER =
  '(?:snmp(?:-server|v3)?|login|local-engine|ssh|^auth|create auth|modify auth) user|vpdn group \\S{1,64} localname|usm-user v3|mgt-config users|createUser|\\br[ow]user|security-name';
const USER_LABEL =
  'user[ _.-]?name|(?:account|login|security)[ _-]?name|logname|acct|(?<![a-z])(?:[rsd]|src|dst|remote|target|auth)?user|(?<!last |[a-z_-])login';
const NAMES_A_USER = [
  String.raw`test aaa group \S{1,64}|(?:mgmt|net)user add|(?:add system|net) user(?= \S+ \S)|create account (?:admin|user)`,
  String.raw`username(?= \S{1,64} password \S)|stats auth|(?:login|mongo|mysql|lftp) -u|(?:CREATE|ALTER) USER`,
];
const BEFORE_USER_WORD = '[Ii]nvalid|[Ii]llegal|[Uu]nknown|authenticating|for|by|from|of';
const OPENING = `(?:${QUOTE}|[[<])`;
const USER_RULES = [
  // username lee secret …, local-user lee, snmp-server user lee, set system login user lee
  rule('user|security-name|localname', String.raw`(?:${USER_KEYWORD}|${SERVICE_USER})[ \t]+${QUOTE}?${USER}`),
  // test aaa group radius lee …, add system user lee …, docker login -u lee, CREATE USER 'lee'
  rule('test aaa|user|account|stats auth| -u ', String.raw`\b(?:${NAMES_A_USER.join('|')}) ${QUOTE}?${LOCAL_USER}`),
  // user lee {, user lee group administrators
  rule('user ', String.raw`^[ \t+-]{0,40}user ${USER} (?:\{|group |(?:insecure-)?password )`),
  // full-name "Lee Page";
  rule('full-name', String.raw`\bfull-name "?(?<user>[^";]{1,100})`),
  // snmp-server host 192.0.2.1 version 3 priv lee
  rule('snmp-server host', `snmp-server host .{1,120} version 3 (?:(?:no)?auth |priv )?${USER}`),
  // user=lee, user=<lee>, "username": "lee", Account Name: lee
  rule('user|name|login|acct', `(?:${USER_LABEL})${LABEL_END}(?:(?<==)<)?${USER}${NO_LABEL}`, 'i'),
  // Failed password for lee from 192.0.2.1
  rule(' for ', String.raw`\b(?:password|publickey|none|pam|gssapi-with-mic) for ${USER} from `),
  // Invalid user lee, session opened for user lee, User 'lee', user lee logged in
  rule(
    'user',
    String.raw`\b(?:(?:${BEFORE_USER_WORD}) user |[Uu]ser(?:name)? (?=${OPENING}|\S{1,64} (?:logged|from|not allowed|authenticat)))${OPENING}?${USER}`,
  ),
  // sudo:  lee : TTY=pts/0, session opened by lee(uid=1000)
  rule('sudo|(uid=', String.raw`(?:\bsudo(?:\[\d{1,9}\])?: {1,9}(?=\S{1,64} : )| by (?=\S{1,64}\(uid=))${USER}`),
  // uid=1000(lee), CRON[812]: (lee) CMD (…), su[812]: (to root) lee on pts/0, and the ASA's (LOCAL\lee)
  rule(
    'uid=|) CMD |(to |(LOCAL',
    String.raw`(?:\buid=\d{1,10}\(|: \((?=\S{1,64}\) CMD )|: \(to \S{1,64}\) |\(LOCAL\\)${LOCAL_USER}`,
  ),
  // /etc/shadow and /etc/passwd: lee:$6$…, lee:x:1000:1000:
  rule(':$|:x:', String.raw`^${LOCAL_USER}:(?:\$\w{1,8}\$|x:\d{1,10}:\d)`),
  // ! Last configuration change at 09:41:27 UTC Tue Mar 4 2031 by lee, Configured from console by lee on vty0
  rule(' by ', `(?:Last (?:configuration change|commit|changed)|last updated|Configured from).{1,80}? by ${USER}`),
  // 192.0.2.1 - lee [04/Mar/2031:09:41:27 +0000]
  rule(' - ', String.raw`^\S{1,260} - ${USER} \[\d\d/`),
  // /home/lee/, C:\Users\lee\
  rule(
    '/home/|Users',
    String.raw`(?:(?<![\w/]|(?:GET|POST|HEAD) )/(?:home|Users)/|[A-Z]:\\{1,2}Users\\{1,2})${LOCAL_USER}`,
  ),
  // ssh -l lee, useradd -m lee
  rule(
    'ssh |useradd |adduser ',
    String.raw`\b(?:ssh (?:\S{1,80} ){0,6}?-l |(?:useradd|adduser) (?:-\S{1,20} (?:\S{1,80} )?){0,6}(?=\S+$))${LOCAL_USER}`,
  ),
  // curl -u lee:s3cret
  rule('curl ', String.raw` (?:-[a-zA-Z]{0,5}u|--user)(?<=\bcurl\b.{0,1000})[ =]?["']?${USER}`),
];

function snmpRules(kind: 'location' | 'contact'): NameRule[] {
  const statement = String.raw`(?:\bsnmp(?:-server(?: contact "[^"]{0,300}")?|-agent sys-info|-system)? (?:system-)?|^ {0,8}sys-?)${kind}[ \t]+`;
  const label = String.raw`\b(?:sys(?:tem)?|snmp|physical|ap)[ _-]?${kind}(?:\.0 = STRING)?`;
  // HTTP has a Location too, and so has a router's line card.
  const bareLabel = String.raw`^ {0,8}${kind}(?= {0,40}: (?!\w+:|\d{0,3}/))`;
  return [
    // snmp-server location Rack 4, Hall B
    rule(kind, String.raw`${statement}"?(?<${kind}>(?<=")[^"]{1,300}|[^\s"](?:.{0,300}[^\s;])?)`),
    // sysLocation.0 = STRING: Rack 4, System Contact : Lee
    rule(kind, String.raw`(?:${label}|${bareLabel})${LABEL_END}(?<${kind}>[^\s"'.<](?:[^"<]{0,300}[^\s"<])?)`, 'i'),
  ];
}

export const NAME_RULES: readonly NameRule[] = [
  ...DEVICE_RULES,
  ...SYSLOG_RULES,
  ...PROMPT_RULES,
  ...USER_RULES,
  ...snmpRules('location'),
  ...snmpRules('contact'),
];
