/** These say what a row is about and how it is doing. Programs often print them last. */
const MAIN_NAME = new RegExp(
  [
    'state|status|name|address|desc|message|reason|loss|gateway|next.?hop|process',
    '^(?:command|cmd|user|pid|%cpu|%mem|use%|mounted on|up/down|avg|ip|ports?|iface|interface)$',
    '^(?:target|prot|source|destination|details|section)$',
  ].join('|'),
  'i',
);
/** Counters and inner values of BGP, iptables, netstat, ps, top, lsof and route. */
const MINOR_NAME =
  /^(?:v|msg(?:rcvd|sent)|tblver|(?:in|out)(?:q|pkt)|num|pkts|bytes|opt|(?:recv|send)-q|c|tty|vsz|pr|ni|virt|shr|size\/off|ref|use)$/i;

/** The fields that are worth the space on a phone, the most useful first. The first one usually names the row. */
export function mainFieldsOf(fields: readonly string[]): string[] {
  const kept = fields.filter((field) => !MINOR_NAME.test(field));
  return [...new Set([...kept.slice(0, 1), ...kept.filter((field) => MAIN_NAME.test(field)), ...kept])];
}
