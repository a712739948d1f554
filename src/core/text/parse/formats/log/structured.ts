import { findTimeStamp } from '../../common/time-stamps.js';
import { Entry } from './entry.js';
import { levelOfWord } from './levels.js';

// {"level":"error","msg":"no answer"} or time="2025-03-04T10:15:01Z" level=error msg="no answer"
const STRUCTURED = /^\s*(?:\{\s*"|(?:time|ts|t|timestamp|level|lvl|logger)=)/;
const TIME = memberNamed(String.raw`@?time(?:stamp)?|ts|t|\$date|date(?:time)?|asctime`);
const LEVEL = memberNamed(String.raw`(?:log\.)?level(?:name)?|lvl|severity|s`);
const MESSAGE = memberNamed('msg|message|log');
const MAX_SEARCHED_LENGTH = 8192;

/** Matches `"name":"value"`, `name="value"` and `name=value`. */
function memberNamed(names: string): RegExp {
  return new RegExp(
    String.raw`(?:"(?:${names})" ?: ?|(?<!\S)(?:${names})=)(?:"(?<quoted>(?:[^"\\]|\\.)*)"|(?<bare>[\w.:+-]+))`,
    'i',
  );
}

function valueIn(text: string, member: RegExp): string | undefined {
  const { quoted, bare } = member.exec(text.slice(0, MAX_SEARCHED_LENGTH))?.groups ?? {};
  return quoted ?? bare;
}

/** A line of JSON or of `key=value` pairs among a log's other lines. */
export function readStructuredLine(text: string): Entry | undefined {
  if (!STRUCTURED.test(text)) return undefined;
  const entry = new Entry(text, findTimeStamp(valueIn(text, TIME) ?? ''));
  entry.at = 0;
  entry.isPrefixRead = true;
  return entry;
}

/** The level and the text for people in a message that is JSON or pairs. */
export function readStructuredMessage(message: string): { level: Entry['level']; text?: string } | undefined {
  if (!STRUCTURED.test(message)) return undefined;
  const text = valueIn(message, MESSAGE)
    ?.replace(/\\n$/, '')
    .replace(/\\(["\\/])/g, '$1');
  return { level: levelOfWord(valueIn(message, LEVEL)), text: text || undefined };
}
