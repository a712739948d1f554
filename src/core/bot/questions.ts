/** Reads the few questions that the bot understands. Each must hold a `QUESTION_WORD` of `route.ts`. */
import { bracketed } from './tools/hosts.js';

const HOST = String.raw`(?:the )?(?<target>\S+?)`;
const PORT = String.raw`port (?<port>\d{1,5})`;
const STATES = [
  'down|up|online|offline|alive|ok|broken|slow|failing|timing out|(?:un|not )?reachable',
  '(?:not )?(?:working|responding|loading|resolving)',
].join('|');
const STATE = `(?:still |currently |really |so )?(?:${STATES})`;
const PORT_STATE = '(?:open|closed|blocked|reachable)';
const AFTERTHOUGHT =
  '(?:,? (?:for (?:everyone|anyone|you|me)(?: else| too)?|or (?:is it )?just me|or (?:up|down|not)|(?:right )?now|again|today|yet))*';
const OPENING = '(?:(?:hi|hey|hello|please),? )?';

const REACHABILITY_QUESTIONS = [
  // Is example.com down? Why is example.com unreachable again?
  `(?:why )?is ${HOST} ${STATE}${AFTERTHOUGHT}[ ?!.]*`,
  // Check if example.com is up
  `(?:can you )?check (?:if|whether) ${HOST} is ${STATE}[ ?!.]*`,
  // Why can't I reach example.com? Can you reach example.com?
  `(?:why can(?:'?t|not) (?:i|we)|can (?:you|we|i)) (?:reach|open|access|connect to|get to) ${HOST}(?: on ${PORT})?[ ?!]*`,
  // Why can't I ping example.com?
  `why can(?:'?t|not) (?:i|we) (?:ping|load|resolve) ${HOST}[ ?!]*`,
  // Why doesn't example.com work? Why does example.com time out?
  `why (?:doesn'?t|does|won'?t) ${HOST} (?:not )?(?:work|load|respond|answer|resolve|fail|time out)[ ?!.]*`,
  // Why example.com is down
  `why ${HOST} (?:is )?${STATE}[ ?!.]*`,
  // Is port 22 open on db1? Is db1 port 22 open?
  `is ${PORT} ${PORT_STATE} on ${HOST}[ ?!]*`,
  `is ${HOST} ${PORT} ${PORT_STATE}[ ?!.]*`,
  // example.com down? Without its question mark, "gw is unreachable" is what fping prints.
  String.raw`(?=\S*[.:]\w)${HOST} (?:is )?${STATE}${AFTERTHOUGHT} ?\?+`,
].map((pattern) => new RegExp(`^${OPENING}${pattern}$`, 'i'));
const MAX_QUESTION_WORDS = 16;

/** Words that stand where a host would, and name none. */
const NOT_HOSTS = new Set(
  `it not this that he she you they we is are still what what's whats who everything anything something anyone everyone all
  internet network wifi vpn dns site website server service host bot netdesk`.split(/\s+/),
);
// db1, example.com:443, [2001:db8::1] or https://example.com/health
const HOST_START = /^[\p{L}\d_[:]/u;

/** The host or URL that a question such as "Is example.com down?" is about. */
export function targetOfQuestion(words: readonly string[]): string | undefined {
  if (words.length > MAX_QUESTION_WORDS) return undefined;
  const text = words.join(' ');
  const { target, port } = REACHABILITY_QUESTIONS.map((pattern) => pattern.exec(text)?.groups).find(Boolean) ?? {};
  if (!target || !HOST_START.test(target) || NOT_HOSTS.has(target.toLowerCase())) return undefined;
  return port ? `${bracketed(target)}:${port}` : target;
}
