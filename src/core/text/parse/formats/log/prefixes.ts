/**
 * What stands between the time and the message. The pattern is sticky, and its named groups fill the row:
 * `host`, `program`, `pid`, and `level` (a word or a letter) or `severity` (a digit).
 */
export interface Prefix {
  readonly name: string;
  /** A whole line, whose message is "up". */
  readonly sample: string;
  readonly pattern: RegExp;
}

// %LINK-3-UPDOWN:
const CISCO_MNEMONIC = String.raw`%(?<program>[A-Z][\w-]{1,40}-(?<severity>[0-7])-\w+) ?: *`;

/** Prefixes that no message looks like. They are tried before syslog's, which `common/syslog.ts` reads. */
export const KNOWN_PREFIXES: readonly Prefix[] = [
  {
    name: 'Cisco and Arista',
    sample: 'Mar  4 10:15:01 sw1 412: *Mar  4 10:15:01.120: %LINK-3-UPDOWN: up',
    pattern: new RegExp(
      String.raw`(?: [A-Z]{2,5}(?=:))?:? +(?:\S+\[(?<pid>\d+)\]: |(?<host>[\w.-]+):? (?:[^%]{0,80}: )?)??${CISCO_MNEMONIC}`,
      'y',
    ),
  },
  {
    name: 'Huawei and H3C',
    sample: 'Mar  4 2025 10:15:01 sw1 %%01IFNET/4/LINK_STATE(l)[12]:up',
    pattern: / (?<host>\S+) (?:%%\d\d)?(?<program>[A-Z]\w+\/(?<severity>[0-7])\/\w+)(?:\(\w\))?(?:\[\d+\])?: */y,
  },
  {
    name: 'MikroTik',
    sample: 'mar/04 10:15:01 system,error,critical up',
    pattern:
      / (?:(?<host>\S+) )?(?<program>[a-z\d-]+),(?:[a-z]+,)*(?<level>debug|info|warning|error|critical)(?:,[a-z]+)* /y,
  },
  {
    name: 'nginx',
    sample: '2025/03/04 10:15:01 [error] 77#77: *12 up',
    pattern: / \[(?<level>[a-z]+)\] (?<pid>\d+)#\d+: (?:\*\d+ )?/y,
  },
  {
    name: 'Apache',
    sample: '[Tue Mar 04 10:15:01.120000 2025] [proxy:error] [pid 77:tid 140] up',
    pattern: /\] \[(?<program>\w+)?:(?<level>[a-z]+)\d?\] \[pid (?<pid>\d+)(?::tid \d+)?\] /y,
  },
  {
    name: 'PHP',
    sample: '[04-Mar-2025 10:15:01 UTC] PHP Fatal error:  up',
    pattern: /(?: [A-Z]\w+\/\w+)?\] (?<program>PHP) (?<level>Fatal|Warning|Notice)(?: error)?: +/y,
  },
  {
    name: 'Tornado and Jupyter',
    sample: '[W 250304 10:15:01 web:2271] up',
    pattern: /(?<=^\[(?<level>[DIWE]) [\d :.-]{15,23}) (?<program>[\w.]+)(?::\d+)?\] /y,
  },
  {
    name: 'PostgreSQL',
    sample: '2025-03-04 10:15:01.120 UTC [77] ann@shop ERROR:  up',
    pattern:
      / \[(?<pid>\d+)(?:-\d+)?\]:? (?:\S+ ){0,3}?(?<level>LOG|DEBUG\d?|INFO|NOTICE|WARNING|ERROR|FATAL|PANIC): {2}/y,
  },
  {
    name: 'SQL Server',
    sample: '2025-03-04 10:15:01.12 spid51      up',
    pattern: / (?<program>spid\d+s?|Server|Logon|Backup) {3,}/y,
  },
  {
    name: 'MongoDB',
    sample: '2025-03-04T10:15:01.120+0000 W NETWORK  [conn7] up',
    pattern: / (?<level>[DIWEF])\d? +(?<program>[A-Z_]+) +\[[^\]]+\] /y,
  },
  {
    name: 'Android',
    sample: '03-04 10:15:01.120  1702  3137 W PowerManager: up',
    pattern: / +(?<pid>\d+) +\d+ (?<level>[VDIWEF]) (?<program>[^:]{1,80}?) *:(?: |$)/y,
  },
  {
    name: 'Android, brief',
    sample: '03-04 10:15:01.120 W/PowerManager( 1702): up',
    pattern: / (?<level>[VDIWEF])\/(?<program>[^(]{1,80}?) *\( *(?<pid>\d+)\): /y,
  },
  {
    name: 'klog and glog',
    sample: 'E0304 10:15:01.120000      77 reflector.go:138] up',
    pattern: / +(?<pid>\d+) (?<program>[\w.-]+):\d+\] /y,
  },
  {
    name: 'Redis',
    sample: '77:M 04 Mar 2025 10:15:01.120 # up',
    pattern: /(?<=(?<pid>\b\d{1,10}):[MSCX] [\w :.]{19,24}) (?<level>[.*#-]) /y,
  },
  {
    name: 'Ruby',
    sample: 'W, [2025-03-04T10:15:01.120000 #77]  WARN -- shop: up',
    pattern: / #(?<pid>\d+)\] +(?<level>[A-Z]+) -- (?<program>\S*): /y,
  },
  {
    name: 'Telegraf',
    sample: '2025-03-04T10:15:01Z E! [inputs.snmp] up',
    pattern: / (?<level>[DIWE])! (?:\[(?<program>[\w.:]+)\] )?/y,
  },
  {
    name: 'Xorg',
    sample: '[    24.123] (EE) up',
    pattern: /\] \((?<level>[IWE])\k<level>\) /y,
  },
  {
    name: 'Windows events',
    sample: 'Error\t3/4/2025 10:15:01 AM\tService Control Manager\t7000\tNone\tup',
    pattern: /\t(?<program>[A-Za-z][^\t]{0,80})\t\d{1,5}\t[^\t]{1,80}\t/y,
  },
];

/** Prefixes that make an entry of a line with no time. */
export const UNTIMED_PREFIXES: readonly Prefix[] = [
  {
    name: 'Cisco with no clock',
    sample: '000412: 1w2d: %LINK-3-UPDOWN: up',
    pattern: new RegExp(String.raw` *(?:<\d+>)?(?:\d\w*: ){0,2}${CISCO_MNEMONIC}`, 'y'),
  },
  {
    name: 'Python by default',
    sample: 'WARNING:shop.views:up',
    pattern: /(?<level>DEBUG|INFO|WARNING|ERROR|CRITICAL):(?<program>[A-Za-z_][\w.]*):/y,
  },
];

/**
 * Prefixes that the first words of a message can look like. One is taken off only if nearly every entry has it.
 * The samples begin after the level.
 */
export const LEARNED_PREFIXES: readonly Prefix[] = [
  {
    name: 'fields between bars',
    sample: 'steps|30002|up',
    pattern: /(?<program>[A-Za-z][\w.]*) ?\| ?(?:(?<pid>\d+)\|)? */y,
  },
  { name: 'a name and a colon', sample: 'root: up', pattern: /(?<program>[A-Za-z_][\w$-]*) *:(?![:/\\]) */y },
  {
    name: 'a name and a dash',
    sample: 'mail.exe *64 - up',
    pattern: /(?<program>[A-Za-z_][\w.$-]*)(?: [^\s\d]*\d\S*)? +- +/y,
  },
  { name: 'a padded name', sample: 'CBS    up', pattern: /(?<program>[A-Za-z_][\w.$-]*)(?: {2,}|\t)/y },
  { name: 'a number', sample: '-1 up', pattern: /-?\d+\s+/y },
];
