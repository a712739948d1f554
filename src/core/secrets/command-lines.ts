import { finderOf, secretAfter } from './place-rules.js';
import { WORD_OR_QUOTED } from './spans.js';

// Secrets that only their place in a command line or in a protocol's dialogue marks as such.

/** The place after an option, in a command of one of these programs. */
function option(programs: string, flags: string): string {
  return String.raw`[ \t](?:${flags})(?<=\b(?:${programs})\b[^\n|;]{0,1000})`;
}

/** The user and the separator in `user:password`. */
function userAnd(separator: string): string {
  return String.raw`[ =]?["']?[^\s${separator}"']{0,100}${separator}`;
}

const REST_OF_ARGUMENT = String.raw`(?<="[^\s"]{0,101})[^"\n]+|(?<='[^\s']{0,101})[^'\n]+|\S+`;
const ARGUMENT = String.raw`(?:"[^"\n]{1,100}"|[^\s"-]\S{0,100})`;
const NO_OPTION = '(?![-/*|<>])';
const LOGIN_PROGRAMS = '(?:docker|podman|az|oc|registry) login|mongo(?:sh|dump|restore)?';
const READS_PASSWORD = String.raw` ?\| ?(?:sudo -S|(?:sudo )?(?:passwd|(?:docker|podman) login))\b`;

export const COMMAND_LINE_FINDER = finderOf([
  // curl -u lee:s3cret
  secretAfter('curl', option('curl', '-[a-zA-Z]{0,5}[uU]|--(?:proxy-)?user') + userAnd(':'), REST_OF_ARGUMENT),
  // curl -b 'sid=s3cret'
  secretAfter('curl', String.raw`${option('curl', '-b')} (?=\S{1,100}=)`),
  // smbclient -U lee%s3cret, lftp -u lee,s3cret
  secretAfter('smb|rpcclient', option('smbclient|smbget|rpcclient', '-U') + userAnd('%'), REST_OF_ARGUMENT),
  secretAfter('lftp', option('lftp', '-u') + userAnd(','), REST_OF_ARGUMENT),
  // snmpwalk -v2c -c s3cret, snmpget -v3 -A s3cret -X s3cret
  secretAfter('snmp', `${option('snmp(?:bulk)?(?:walk|get|getnext|set|trap|table|status)', '-[cAX]')} ?`),
  secretAfter('sshpass', String.raw`\bsshpass -p ?`),
  secretAfter('mysql|mariadb', option('mysql(?:dump|admin)?|mariadb', '-p')),
  secretAfter('ipmitool|sqlcmd', `${option('ipmitool|sqlcmd', '-P')} ?`),
  secretAfter('redis-cli', `${option('redis-cli', '-a')} `),
  secretAfter('ldap', `${option('ldap(?:search|add|modify|whoami)', '-w')} `),
  secretAfter(' login |mongo', `${option(LOGIN_PROGRAMS, '-p')} ${NO_OPTION}`),
  secretAfter('vault login', String.raw`\bvault login (?=[sb]\.\w{20})`),
  secretAfter('openssl', `${option('openssl', '-[kK]')} `),
  secretAfter('pass ', ' -(?:src|dest)?(?:store|key)pass '),
  // export STRIPE_KEY=s3cret
  secretAfter('_KEY=', String.raw`(?<!PUBLIC|PUB|PRIMARY|PARTITION|SORT|CACHE|ROUTING)_KEY=(?![/$\s])`),
  // htpasswd -b users.txt lee s3cret, wpa_passphrase Office s3cret
  secretAfter('htpasswd', String.raw`\bhtpasswd -(?=[a-zA-Z]{0,5}b)[a-zA-Z]{1,6} (?:${ARGUMENT} ){1,2}${NO_OPTION}`),
  secretAfter('wpa_passphrase', String.raw`\bwpa_passphrase ${ARGUMENT} ${NO_OPTION}`),
  // radtest lee s3cret 192.0.2.1 0 s3cret
  secretAfter('radtest', String.raw` (?<=\bradtest (?:-t \w{1,20} )?${ARGUMENT} (?:(?:${ARGUMENT} ){3})?)`),
  // net user lee s3cret /add, net use Z: \\files\home /user:lee s3cret
  secretAfter('net use', String.raw`\bnet use(?:r| .{1,200} /user:) ?${ARGUMENT} ${NO_OPTION}`),
  // ConvertTo-SecureString "s3cret", New-LocalUser -Password s3cret
  secretAfter('SecureString| -Password ', '(?:ConvertTo-SecureString(?: -String)?| -Password) (?![-$(])'),
  // echo 'lee:s3cret' | chpasswd, echo s3cret | sudo -S ls
  secretAfter('chpasswd', String.raw`\becho(?=[^\n|]{1,200}\| ?(?:sudo )?chpasswd)${userAnd(':')}`, REST_OF_ARGUMENT),
  secretAfter('echo ', String.raw`\becho (?:-[ne] )?(?=[^\n|]{1,200}${READS_PASSWORD})`),
  // CREATE USER lee IDENTIFIED BY 's3cret'
  secretAfter('identified ', String.raw`\bidentified (?:with \w{1,40} )?by (?=["'])`, WORD_OR_QUOTED, 'i'),
  // FTP, POP3 and SMTP: PASS s3cret, AUTH PLAIN s3cret. A test runner's "PASS src/a.test.ts" stays.
  secretAfter('PASS |AUTH PLAIN', String.raw`(?:^|\n|> |: )(?:PASS (?=[^\s/]{1,100}(?:$|[\r\n]))|AUTH PLAIN )`),
  // tcpdump: C="s3cret" GetRequest(28)
  secretAfter(' C=', String.raw` C=(?=\S{1,100} (?:Get|Set|V2Trap|Trap|Inform))`),
]);
