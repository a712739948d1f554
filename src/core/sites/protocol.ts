import * as z from 'zod';
import { partsOf, type Reply } from '../bot/reply.js';
import type { Json, JsonObject } from '../json.js';
import { MEGABYTE } from '../words.js';

/** A site refuses a job of another version, and the caller a result of another. */
export const PROTOCOL_VERSION = 1;
/** A site says this often that it is alive, and that it is still at work on a job. */
export const HEARTBEAT_MS = 1000;
/** After this long with no heartbeat, a site counts as down and its job is given up. */
export const SILENCE_MS = 6000;
/** A job that has waited longer is not started. It is less than `SILENCE_MS`, so the caller is still waiting. */
export const START_WITHIN_MS = 4500;
export const MAX_JOB_LENGTH = 16 * 1024;
export const MAX_RESULT_LENGTH = 8 * MEGABYTE;
/** The name of the key that tells a site to give up a job. */
export const cancelKeyOf = (jobId: string): string => `cancel:${jobId}`;

const MAX_DEPTH = 16;
// Any but a line break
const CONTROL_CHARACTER = /[^\P{Cc}\n]|\p{Bidi_Control}/gu;

const word = z.string().max(2048);

/** A command's name and its arguments. There is no place for pasted text, or for the asker's role. */
export const siteJobSchema = z.object({
  version: z.literal(PROTOCOL_VERSION),
  command: word,
  values: z.record(word, z.union([word, z.number(), z.boolean(), z.array(word).max(1000)])),
  /** For the site's rate limit and audit line. */
  asker: z.string().regex(/^[\w:.-]{1,100}$/),
  /** On Redis's clock. */
  startBy: z.number(),
});

export type SiteJob = z.output<typeof siteJobSchema>;

export const progressSchema = z.object({ label: z.string().max(200), done: z.number(), total: z.number().optional() });

/** Deeper JSON would overflow the stack of whatever walks it. An object with its own `toString` cannot be printed. */
function isPlainData(value: unknown, depth = 0): boolean {
  if (value === null || typeof value !== 'object') return true;
  if (depth >= MAX_DEPTH || Object.hasOwn(value, 'toString')) return false;
  return Object.values(value).every((item) => isPlainData(item, depth + 1));
}

/** Whether a table's key leads to nothing but rows, which the table options will read. */
function leadsToRows(value: Json | undefined, [key, ...rest]: readonly string[]): boolean {
  if (Array.isArray(value)) return value.every((item) => (key ? leadsToRows(item, [key, ...rest]) : item !== null));
  return !key || !value || typeof value !== 'object' || leadsToRows((value as JsonObject)[key], rest);
}

const object = z.custom<Record<string, Json>>(
  (value) => value !== null && typeof value === 'object' && !Array.isArray(value) && isPlainData(value),
);
const text = z.string().max(100_000);

const tableSchema = z
  .object({
    kind: z.literal('table'),
    title: text.optional(),
    columns: z.array(z.object({ field: word, label: word.optional(), bar: z.boolean().optional() })).max(50),
    rows: z.array(object).max(100_000),
    fields: z.array(word).max(1000).optional(),
    key: word.optional(),
    aside: z.boolean().optional(),
    hidden: z.boolean().optional(),
  })
  .refine(({ key, aside }) => aside || key !== undefined);

const partSchema = z.union([
  z.object({ kind: z.enum(['note', 'picture']), text }),
  z.object({ kind: z.literal('facts'), entries: z.array(z.tuple([word, text])).max(1000) }),
  tableSchema,
]);

/** A reply as plain text and data. Whatever else a site sends is dropped. */
const resultSchema = z.object({
  version: z.literal(PROTOCOL_VERSION),
  title: text,
  state: z
    .string()
    .max(2 * MEGABYTE)
    .optional(),
  outcome: z.enum(['negative', 'failed']).optional(),
  parts: z.array(partSchema).max(2000),
  buttons: z
    .array(z.object({ label: word, argv: z.array(word).max(200) }))
    .max(25)
    .optional(),
  data: object,
  document: text.optional(),
});

/** A result travels as one string, so that its length can be checked before it is parsed. */
export function encodeResult(reply: Reply): string {
  const { title, state, outcome, buttons, data } = reply;
  const document = reply.document && Buffer.concat(reply.document.chunks).toString();
  return JSON.stringify({
    version: PROTOCOL_VERSION,
    title,
    state,
    outcome,
    parts: partsOf(reply),
    buttons,
    data,
    document,
  });
}

export function decodeResult(result: unknown): Reply | undefined {
  if (typeof result !== 'string' || result.length > MAX_RESULT_LENGTH) return undefined;
  try {
    const { version: _, document, ...reply } = resultSchema.parse(JSON.parse(result));
    const keys = reply.parts.flatMap((part) => (part.kind === 'table' ? (part.key ?? []) : []));
    if (!keys.every((key) => leadsToRows(reply.data, key.split('.')))) return undefined;
    if (document === undefined) return reply as Reply;
    // A terminal prints a document as it is, so it must not hold an escape sequence.
    const chunks = [Buffer.from(document.replace(CONTROL_CHARACTER, '\ufffd'))];
    return { ...(reply as Reply), document: { name: 'netdesk.txt', chunks } };
  } catch {
    return undefined;
  }
}
