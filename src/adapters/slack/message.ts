/** The parts of a Slack message that are read, and the text in them. */
import * as z from 'zod';
import { isTable, textOfBlocks } from './blocks.js';
import { plainTextOf } from './markup.js';

/** Other apps write these messages, so one field of an odd type must not cost the others. */
const optionalText = z.coerce.string().nullish().catch(undefined);
const flag = z.boolean().optional().catch(undefined);
const blocks = z.array(z.unknown()).catch([]);

export const fileSchema = z.object({
  id: z.string(),
  name: optionalText,
  size: z.number().optional().catch(undefined),
  mimetype: optionalText,
  url_private: optionalText,
  is_external: flag,
  file_access: optionalText,
});

/** Slack calls these attachments: an alert's card, a pasted table, a forwarded message or a link's preview. */
const cardSchema = z.object({
  is_share: flag,
  is_msg_unfurl: flag,
  from_url: optionalText,
  original_url: optionalText,
  pretext: optionalText,
  author_name: optionalText,
  title: optionalText,
  title_link: optionalText,
  text: optionalText,
  fields: z.array(z.object({ title: optionalText, value: optionalText })).catch([]),
  footer: optionalText,
  fallback: optionalText,
  blocks,
  files: z.array(fileSchema).catch([]),
  message_blocks: z.array(z.object({ message: z.object({ blocks }) })).catch([]),
  /** The cards of a forwarded alert. */
  attachments: blocks,
});

/** The SDK's types differ for each event that carries a message. */
export const messageSchema = z.object({
  ts: z.string(),
  thread_ts: z.string().optional(),
  text: z.string().catch(''),
  bot_id: optionalText,
  files: z.array(fileSchema).default([]),
  blocks,
  attachments: z.array(cardSchema).catch([]),
});

export type ReceivedMessage = z.infer<typeof messageSchema>;
export type SlackFile = z.infer<typeof fileSchema>;
type Card = z.infer<typeof cardSchema>;

const NO_FALLBACK = '[no preview available]';
// https://acme.slack.com/archives/C0OPS/p1736000000000200?thread_ts=1736000000.000100
const MESSAGE_LINK = /https:\/\/[\w.-]{1,100}\.slack(?:-gov)?\.com\/archives\/\w+\/p(?<id>\d+)[^\s`|>]*/g;
// Anything but the characters of 10.0.0.1, gw-1.example.com and 2001:db8::1
const BETWEEN_VALUES = /[^\p{L}\d.:-]+|[.:](?=\s|$)/u;

/** What the sender wrote, without tables and cards. The blocks tell a typed * from bold, which `text` cannot. */
export function bodyOf({ text, blocks, bot_id }: ReceivedMessage): string {
  const body = textOfBlocks(blocks.filter((block) => !isTable(block)));
  if (bot_id) return withSummary(body, plainTextOf(text), textOfBlocks(blocks));
  return body.trim() ? body : plainTextOf(text);
}

/** The text of each table, card and quoted message. */
export function attachedTexts({ blocks, attachments, bot_id }: ReceivedMessage): string[] {
  const textOf = (card: Card): string => {
    if (isQuotedMessage(card)) return textOfQuotedMessage(card);
    // The preview of a web page is not something that the sender wrote.
    if (card.from_url || card.original_url) return '';
    return bot_id ? textOfAlert(card) : textOfBlocks(card.blocks.filter(isTable));
  };
  return [textOfBlocks(blocks.filter(isTable)), ...attachments.map(textOf)];
}

export function quotedFiles({ attachments }: ReceivedMessage): SlackFile[] {
  return attachments.filter(isQuotedMessage).flatMap(({ files }) => files);
}

/** A link whose preview is read stands for that text, and is not itself a URL to report. */
export function withoutPreviewedLinks(text: string, { attachments }: ReceivedMessage): string {
  const links = attachments.filter(isQuotedMessage).map(({ from_url, original_url }) => from_url ?? original_url);
  const previewed = [...links.join(' ').matchAll(MESSAGE_LINK)].map(({ groups }) => groups?.id);
  return text.replace(MESSAGE_LINK, (link, id) => (previewed.includes(id) ? '' : link));
}

/** Whether a short message links to another one, of which Slack has attached no preview. A pasted log may hold any link. */
export function lacksPreview({ text, attachments }: ReceivedMessage): boolean {
  const isPaste = text.includes('```') || text.trim().split('\n').length > 2;
  return text.search(MESSAGE_LINK) >= 0 && !isPaste && !attachments.some(isQuotedMessage);
}

function isQuotedMessage({ is_share, is_msg_unfurl }: Card): boolean {
  return Boolean(is_share || is_msg_unfurl);
}

/** Its author and footer are Slack's additions, and `blocks` may repeat `message_blocks`. */
function textOfQuotedMessage(card: Card): string {
  const original = card.message_blocks.flatMap(({ message }) => message.blocks);
  const inBlocks = [...new Set([...original, ...card.blocks].map(textOfBlocks))].filter(Boolean);
  const isTyped = original.length > 0 && original.every((block) => (block as { type?: string })?.type === 'rich_text');
  const cards = card.attachments.flatMap((nested) => cardSchema.safeParse(nested).data ?? []).map(textOfAlert);
  const rest = textOfAlert({ ...card, text: null, author_name: null, footer: null, fallback: null, blocks: [] });
  const whole = [...inBlocks, rest, ...cards].filter(Boolean).join('\n');
  return isTyped ? whole : withSummary(whole, plainTextOf(card.text || (whole ? '' : (card.fallback ?? ''))));
}

function textOfAlert(card: Card): string {
  const { pretext, author_name, title, title_link, text, footer, fallback } = card;
  const fields = card.fields.map((field) => [field.title, field.value].filter(Boolean).join(': '));
  const markup = [pretext, author_name, title, title_link, text, ...fields].filter(Boolean).join('\n');
  const whole = [plainTextOf(markup), textOfBlocks(card.blocks), plainTextOf(footer ?? '')].filter(Boolean).join('\n');
  return withSummary(whole, fallback === NO_FALLBACK ? '' : plainTextOf(fallback ?? ''));
}

/**
 * An app's `text` or `fallback` may repeat the rest, sum it up, or be all there is. A line of it is added only if it has
 * an address or a name that `known` lacks, so that nothing is lost and a repeated value is not counted twice.
 */
function withSummary(text: string, summary: string, known = text): string {
  if (!known.trim()) return summary;
  const values = new Set(valuesIn(known));
  const news = summary.split('\n').filter((line) => valuesIn(line).some((value) => !values.has(value)));
  return [...news, text].filter(Boolean).join('\n');
}

/** The words with a dot or colons inside. An address with a port counts as the address. */
function valuesIn(text: string): string[] {
  return text
    .toLowerCase()
    .split(BETWEEN_VALUES)
    .flatMap((word) => (word.split(':').length === 2 ? word.split(':') : word))
    .filter((word) => /[.:]/.test(word));
}
