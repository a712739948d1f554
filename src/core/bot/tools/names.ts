/** The tools whose command lines netdesk reads, each with the commands that it may run. The first is the usual one. */
export const TOOL_COMMANDS = {
  dig: ['dns'],
  nslookup: ['dns'],
  traceroute: ['trace'],
  traceroute6: ['trace'],
  tcptraceroute: ['trace'],
  tracert: ['trace'],
  mtr: ['trace'],
  ping6: ['ping'],
  fping: ['ping', 'sweep'],
  nc: ['ping'],
  ncat: ['ping'],
  netcat: ['ping'],
  ipcalc: ['subnet'],
  curl: ['http'],
  // These two are netdesk's own commands, which also take the options of dig and of the system's ping.
  dns: ['dns'],
  ping: ['ping'],
} as const;

/** Tools whose command lines netdesk does not read, each with what to type instead. */
export const TOOL_ADVICE: ReadonlyMap<string, string> = new Map([
  ['sudo', 'Give the command without it.'],
  ['telnet', 'To test a port, use ping host:port.'],
  ['nmap', 'To find hosts, use sweep. To test a port, use ping host:port.'],
  ['openssl', 'To see a certificate, use tls host:port.'],
  ['wget', 'To request a URL, use http.'],
  ['tracepath', 'Use trace, or ping --mtu for the path MTU.'],
  ['pathping', 'For the loss at each hop, use mtr.'],
  ['ifconfig', "To see the bot's interfaces, use host."],
  ['ipconfig', "To see the bot's interfaces, use host."],
]);

export type ToolName = keyof typeof TOOL_COMMANDS;

export function isToolName(word: string): word is ToolName {
  return Object.hasOwn(TOOL_COMMANDS, word);
}

/** The netdesk command that a word stands for: `dns` for `dig`, and any other word as it is. */
export function commandNameOf(word: string): string {
  return isToolName(word) ? TOOL_COMMANDS[word][0] : word;
}
