import type { Catalog } from '../../core/bot/command.js';
import { type CommandCall, route } from '../../core/bot/route.js';
import { type Addressed, readAddressed } from '../chat/mention.js';
import { readPrivacy } from '../chat/privacy.js';
import { plainTextOf, unwrap } from './markup.js';
import { bodyOf, type ReceivedMessage, withoutPreviewedLinks } from './message.js';
import type { Identity } from './trust.js';

export interface TypedRequest extends Addressed {
  readonly isPrivate: boolean;
}

/** `undefined` for an unknown command, which the dispatcher then reports. */
export function tryRoute(catalog: Catalog, line: string): Promise<CommandCall | undefined> {
  return route(catalog, { line }).catch(() => undefined);
}

/** `prefix` is the command that a slash command such as /dns stands for. */
export function readSlashText(catalog: Catalog, prefix: string, text: string): Promise<TypedRequest> {
  const read = (typed: string): TypedRequest => {
    const { line, isPrivate } = readPrivacy(typed);
    return { line: prefix + line, isPrivate, preamble: [] };
  };
  return keepingPattern(catalog, read(plainTextOf(text)), () => read(unwrap(text)));
}

/** The command line in a mention or a direct message. */
export function readAddressedMessage(
  catalog: Catalog,
  received: ReceivedMessage,
  self: Identity,
): Promise<TypedRequest> {
  // <@U0BOT|netdesk> or <@B0BOT>, which is @U0BOT once it is unwrapped
  const text = received.text.replace(mentionPattern(self), `<@${self.userId}>`);
  const mentionAsText = new RegExp(`@(?:${self.userId}|${self.botId})\\b`);
  const read = (body: string): TypedRequest =>
    readAddressed(withoutPreviewedLinks(body, received), mentionAsText, catalog);
  const body = bodyOf({ ...received, text });
  // An app may put its mention in `text`, and the alert in the blocks.
  const isMentionApart = !mentionAsText.test(body) && mentionPattern(self).test(text);
  const command = isMentionApart ? `${plainTextOf(text)}\n${body}` : body;
  return keepingPattern(catalog, read(command), () => read(unwrap(text)));
}

export function mentionPattern({ userId, botId }: Identity): RegExp {
  return new RegExp(`<@(?<id>${userId}|${botId})(?:\\|[^<>]*)?>`);
}

/** The composer takes the stars of `.*error.*` for bold. Where the command has a pattern, the marks are kept. */
async function keepingPattern(
  catalog: Catalog,
  plain: TypedRequest,
  withMarks: () => TypedRequest,
): Promise<TypedRequest> {
  return (await tryRoute(catalog, plain.line))?.command.verbatim ? withMarks() : plain;
}
