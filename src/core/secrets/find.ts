import { KeywordIndex } from '../keyword-index.js';
import { ASSIGNMENT_KEYWORDS, assignmentSpans } from './assignments.js';
import { COMMAND_LINE_FINDER } from './command-lines.js';
import { narrowAssignments } from './narrow.js';
import type { SecretFinder } from './place-rules.js';
import { POSITION_FINDER } from './positions.js';
import { SHAPE_KEYWORDS, shapeSpans } from './shapes.js';
import { joinSpans, type SecretSpan } from './spans.js';
import { STATEMENT_KEYWORDS, statementSpans } from './statements.js';

/** The one list of secrets, for the masking in chat and for `redact`. */
const FINDERS = new KeywordIndex<SecretFinder>([
  { keywords: ASSIGNMENT_KEYWORDS, find: assignmentSpans, findNarrowly: narrowAssignments }, // password=…
  { keywords: STATEMENT_KEYWORDS, find: statementSpans }, // enable secret 5 …
  POSITION_FINDER, // snmp-server community …
  COMMAND_LINE_FINDER, // snmpwalk -c …
  { keywords: SHAPE_KEYWORDS, find: shapeSpans }, // $6$…
]);

/** Where the secrets lie in free text, in order. Where the end of one is unsure, it takes too much. */
export function secretSpans(text: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  for (const { find } of FINDERS.itemsFor(text)) for (const span of find(text)) spans.push(span);
  return joinSpans(spans);
}

/** The same secrets, but leaving more of the text around them to be read. `line` has no line break. */
export function narrowSecretSpans(line: string): SecretSpan[] {
  const spans: SecretSpan[] = [];
  for (const { find, findNarrowly = find } of FINDERS.itemsFor(line)) {
    for (const span of findNarrowly(line)) spans.push(span);
  }
  return joinSpans(spans);
}
