export const SSHD_LOG = [
  'Mar  3 04:10:11 gw sshd[71]: Failed password for root from 203.0.113.27 port 40001 ssh2',
  'Mar  3 04:10:14 gw sshd[72]: Failed password for invalid user oracle from 203.0.113.27 port 40002 ssh2',
  'Mar  3 04:11:02 gw sshd[75]: Accepted publickey for deploy from 198.51.100.4 port 50022 ssh2',
].join('\n');

/** One line for each of `count` distinct addresses. */
export function manyAddresses(count: number) {
  return Array.from(
    { length: count },
    (_, index) => `drop from 10.${index >> 16}.${(index >> 8) & 255}.${index & 255} now\n`,
  ).join('');
}

export const ZONES = {
  'example.com': [
    '@ A 192.0.2.10',
    'www CNAME @',
    'popular A 192.0.2.11',
    'loud TXT "```<!channel> <@U0USER> @everyone ```` https://example.org/x"',
  ].join('\n'),
};
