/** Output often begins with a command's name. It is read, and its addresses must not be probed. */

const OUTPUT_HEADERS = [
  /^PING6?\b[^(]*\(/, // PING gw (192.0.2.1) 56(84) bytes of data.
  /^Pinging \S+ /, // Pinging 192.0.2.1 with 32 bytes of data:
  /^ping statistics for /i, // Ping statistics for 192.0.2.1:
  /^ping request could not /i, // Ping request could not find host gw.
  /^(?:tcp)?traceroute6? to /i, // traceroute to gw (192.0.2.1), 30 hops max
  /^(?:curl|dig|mtr) v?\d+\.\d+(?:\.\d+)?(?:$|[- ])/i, // curl 8.5.0 (x86_64-pc-linux-gnu)
];
// -c, 4, example.com or 2001:db8::1
const ARGUMENT = /^-|^\d+$|[.:/]\w/;
const CONTINUED_LINE = /\\[^\S\n]*\n/g;

/** Words that show a sentence about a tool, such as "curl fails for 192.0.2.1", and not a command line. */
const SENTENCE_WORDS = new Set(
  `is are was were has does doesn't isn't to the this that it into from for with on at of and but not shows says gives
  returns fails failed works hangs times timed output`.split(/\s+/),
);

// TLS handshake error from 192.0.2.1, HTTP 502 from lb1, or why is this failing
const OPENS_LIKE_COMMAND = /^\s*(?:why|tls|http|whois)\s/i;
// -4, or —json from a phone
const OPTION_START = /^[-–—]/;
const PLAIN_WORD = /^[a-z']+\W?$/i;
/** Those commands take a host and a port at most. */
const MAX_OPERANDS = 2;

function linesOf(text: string): string[] {
  return text.replaceAll('`', '').trim().split('\n');
}

/** The header may come second, below the command line that was copied with it. */
export function startsLikeOutput(text: string): boolean {
  const firstLines = linesOf(text.slice(0, 500)).filter(Boolean).slice(0, 2);
  return firstLines.some((line) => OUTPUT_HEADERS.some((header) => header.test(line)));
}

/** After a netdesk command, further lines are its arguments only if each is one word, or all addresses, names and options. */
export function hasLinesOfOutput(text: string): boolean {
  const isArguments = (words: string[]): boolean => words.length < 2 || words.every((word) => ARGUMENT.test(word));
  return !linesOf(text)
    .slice(1)
    .every((line) => isArguments(line.trim().split(/\s+/)));
}

/** After another tool's command line, any further line is its output: `dig +short` prints bare addresses. */
export function hasFurtherLines(text: string): boolean {
  return linesOf(text.replace(CONTINUED_LINE, ' ')).length > 1;
}

/** Some names of commands also begin log lines and sentences, which have more words than the command takes. */
export function isProseAfterCommandName(text: string): boolean {
  if (!OPENS_LIKE_COMMAND.test(text)) return false;
  const [, ...words] = text.trim().split(/\s+/, MAX_OPERANDS + 2);
  const hasOption = words.some((word) => OPTION_START.test(word));
  return words.length > MAX_OPERANDS && words.some((word) => PLAIN_WORD.test(word)) && !hasOption;
}

export function isSentence(words: readonly string[]): boolean {
  return words.length > 1 && words.some((word) => SENTENCE_WORDS.has(word.toLowerCase()));
}
