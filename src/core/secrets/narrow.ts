import { isAt, matchAt } from '../sticky-patterns.js';
import { assignmentSpans } from './assignments.js';
import type { SecretSpan } from './spans.js';

// A masked cell may lose too much, because its row is still there. A redacted text must stay readable, so here an
// assignment keeps what is plainly not its secret.

// Authorization: Bearer …
const SCHEME =
  /(?<=authorization\\?["']?[ =:]{1,4}\\?["']?)(?:Basic|Bearer|Digest|Negotiate|NTLM|Token|ApiKey|Bot|AWS4-HMAC-SHA256) +(?=\S)/iy;
// Encryption key:on, Password: <empty>
const SETTING =
  /(?:yes|no|on|off|true|false|null|none|n\/a|(?:en|dis)abled?|not (?:set|configured)|(?<=auth=)(?:md5|sha\d{0,3}|simple)|[<(](?:empty|none|hidden)[>)])(?=$|[)\]}"']|[,;] |\s{2}|\s+$| [\w-]{1,40}=)/iy;
// SessionID: 12
const SESSION_NUMBER = /(?<=sess(?:ion)?[_-]?id ?[:=] {0,60})\d{1,6}(?!\w)/iy;
// PWD=/home/lee, but not the UID=sa;PWD=/s3cret of a connection string
const WORKING_DIRECTORY = /(?<=(?<![\w-]|\S; ?)(?:OLD)?PWD=)\/\S*/y;
// Bad token: signature has expired
const SENTENCE = /(?<=(?:auth|pass|pin|token|credentials?): )[A-Za-z][a-z]{1,15}(?::|\(.{0,80}\):)? [A-Za-z]/iy;
/** After these keys the value is one word. */
const ONE_WORD = /(?<=(?:token|sess(?:ion)?[_-]?id|api[ _-]?key) ?[:=] {0,60})(?!bearer )\S+/iy;
const MAX_RESTARTS = 8;

/** The values of the secret keys in one line. */
export function narrowAssignments(line: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  const pending = assignmentSpans(line).reverse();
  let restarts = 0;
  for (let span = pending.pop(); span; span = pending.pop()) {
    const [, wideEnd] = span;
    const [start, end] = restarts < MAX_RESTARTS ? narrowed(line, span) : span;
    if (start < end) spans.push([start, end]);
    if (end === wideEnd) continue;
    // What was given back may hold another key.
    restarts++;
    const inner = assignmentSpans(line.slice(end, wideEnd));
    pending.push(...inner.map(([from, to]): SecretSpan => [end + from, end + to]).reverse());
  }
  return spans;
}

function narrowed(line: string, [start, end]: SecretSpan): SecretSpan {
  if ([SETTING, SESSION_NUMBER, WORKING_DIRECTORY, SENTENCE].some((pattern) => isAt(pattern, line, start)))
    return [start, start];
  const scheme = matchAt(SCHEME, line, start)?.[0] ?? '';
  const length = matchAt(ONE_WORD, line, start)?.[0].length ?? line.slice(start, end).trimEnd().length;
  return [start + scheme.length, Math.min(end, start + length)];
}
