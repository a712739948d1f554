/** From the least severe to the most. */
export const LEVELS = ['debug', 'info', 'notice', 'warning', 'error', 'critical'] as const;
export type Level = (typeof LEVELS)[number];

/** What programs write for each level: words, and the single letters of Android, klog and Redis. */
const SPELLINGS: Readonly<Record<Level, string>> = {
  debug: 'debug debug1 debug2 debug3 dbg dbug debu trace trc trce verbose vrb fine finer finest d v .',
  info: 'info inf information informational log i -',
  notice: 'notice note n *',
  warning: 'warning warn wrn warni w #',
  error: 'error err erro eror severe e',
  critical: 'critical crit crt fatal fata ftl panic alert emerg emergency f',
};
const LEVEL_OF_WORD = new Map(LEVELS.flatMap((level) => SPELLINGS[level].split(' ').map((word) => [word, level])));
const LEVEL_OF_SEVERITY = ['critical', 'critical', 'critical', 'error', 'warning', 'notice', 'info', 'debug'] as const;

const FAILURE_WORDS = [
  'errors?|fail(?:s|ed|ure|ures)?|fatal|panic|exception|traceback|segfault|core dumped|crash(?:ed)?|corrupt(?:ed)?',
  "denied|refused|rejected|unreachable|timed out|unable to|cannot|can't|could not|couldn't|not responding",
  'out of memory|oom-killer|no space left|table full|(?:is|went|link|state to) down',
].join('|');
/** "0 errors", "no failures" and "failed=0" report success, and `error.log` is a name. */
const FAILURE = new RegExp(
  String.raw`(?<![\w/.-]|\b(?:0|no|without) )(?:${FAILURE_WORDS})(?![\w/-]|\.\w|"?[=:] ?(?:0\b(?![.x])|none\b|null\b|false\b|<nil>|""))`,
  'i',
);

export function levelOfWord(word: string | undefined): Level | null {
  return (word && LEVEL_OF_WORD.get(word.toLowerCase())) || null;
}

/** Syslog and network devices count from 0 (emergency) to 7 (debug). */
export function levelOfSeverity(severity: number | null): Level | null {
  return LEVEL_OF_SEVERITY[severity ?? -1] ?? null;
}

export function tellsOfFailure(message: string): boolean {
  return FAILURE.test(message);
}

/** Plain syslog files have no levels, so there the words of the message decide. */
export function isErrorEntry(level: Level | null, message: string): boolean {
  return level === null ? tellsOfFailure(message) : level === 'error' || level === 'critical';
}
