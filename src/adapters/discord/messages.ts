import { type Message, MessageReferenceType, type OmitPartialGroupDMChannel } from 'discord.js';
import type { Command } from '../../core/bot/command.js';
import type { Button } from '../../core/bot/reply.js';
import type { Request } from '../../core/bot/request.js';
import { isToolName } from '../../core/bot/tools/names.js';
import { NetdeskError } from '../../core/errors.js';
import { closest } from '../../core/suggest.js';
import { type Addressed, readAddressed } from '../chat/mention.js';
import { readPrivacy } from '../chat/privacy.js';
import type { ChatResponder } from '../chat/responder.js';
import { type ContentReader, mayReadHistory } from './content.js';
import { restoreAddresses } from './emoji.js';
import { DirectConversation, ReplyConversation } from './message-conversation.js';
import { explainDiscordError, HOW_TO_ENABLE_CONTENT } from './rest.js';
import { callerOfMessage, isTrustedInDirectMessage } from './trust.js';

// dns example.com
const COMMAND_LINE = /^(?<name>[a-z][\w-]*)(?<rest>.*)$/is;
// example.com, 10.0.0.1, fe80::1, /24
const NETWORK_VALUE = /\w\.\w|[\da-f]::?[\da-f]|\/\d/i;

type Asked = Pick<Request, 'mode'> &
  Pick<Addressed, 'line'> &
  Partial<Pick<Addressed, 'preamble'>> & { readonly isPrivate: boolean };

/** Turns the messages that are meant for the bot into requests. */
export class MessageListener {
  constructor(
    private readonly responder: ChatResponder,
    private readonly content: ContentReader,
    private readonly commands: readonly Command[],
  ) {}

  onMessage(message: OmitPartialGroupDMChannel<Message>): void {
    const request = this.requestOf(message);
    if (!request) return;
    const { id, channel, author } = message;
    const conversation =
      request.isPrivate && message.inGuild()
        ? new DirectConversation(message, (button) => this.worksInDirectMessage(button, author.id))
        : new ReplyConversation(message, mayReadHistory(channel) ? { kind: 'request', messageId: id } : undefined);
    this.responder.take(request, conversation);
  }

  /** `undefined` if the message is not for the bot. No bot is ever answered, so two bots cannot answer each other. */
  requestOf(message: Message): (Request & { readonly isPrivate: boolean }) | undefined {
    const asked = message.author.bot || message.system ? undefined : this.whatIsAsked(message);
    if (!asked) return undefined;
    const { line, isPrivate, mode, preamble = [] } = asked;
    return {
      id: message.id,
      caller: callerOfMessage(message, this.responder.services.settings),
      line,
      isPrivate,
      mode,
      sources: [...preamble, ...this.content.enclosuresOf(message)],
      fallback: mode === 'overheard' ? undefined : this.readerOfRepliedTo(message),
    };
  }

  private whatIsAsked({ content: sent, client, guild, guildId, channel }: Message): Asked | undefined {
    const { DISCORD_PREFIX: prefix, NETDESK_WATCH_CHANNELS: watched } = this.responder.services.settings;
    const { catalog } = this.responder.dispatcher;
    const content = restoreAddresses(sent);
    const prefixed = readPrivacy(content.slice(prefix.length));
    const { name, rest = '' } = (content.startsWith(prefix) && COMMAND_LINE.exec(prefixed.line)?.groups) || {};
    if (name && (!guildId || isOurCommand(name.toLowerCase(), rest, [...catalog.keys()]))) return prefixed;
    // The picker offers the bot's role under the same name as the bot.
    const mention = new RegExp(`<@!?${client.user.id}>|<@&${guild?.members.me?.roles.botRole?.id}>`);
    if (mention.test(content)) return { ...readAddressed(content, mention, catalog), mode: 'addressed' };
    if (!guildId) return { ...readPrivacy(content), mode: 'addressed' };
    const isWatched = watched.includes(channel.id) || (channel.isThread() && watched.includes(channel.parentId ?? ''));
    return isWatched ? { line: content, isPrivate: false, mode: 'overheard' } : undefined;
  }

  private readerOfRepliedTo(message: Message): Request['fallback'] {
    const { reference, channel } = message;
    if (!reference?.messageId || reference.type === MessageReferenceType.Forward) return undefined;
    // It came with the event, and the small cache may drop it before a command asks.
    const delivered = channel.messages.cache.get(reference.messageId);
    return async () => {
      const original =
        delivered ??
        (await message.fetchReference().catch((error) => {
          throw new NetdeskError('input', `The message replied to could not be read: ${explainDiscordError(error)}.`);
        }));
      const sources = this.content.sourcesOf(original);
      if (sources.length > 0 || this.content.hasContentIntent) return sources;
      throw new NetdeskError(
        'input',
        `Discord hides the message replied to from me. Use Apps > Inspect on it. For the operator: ${HOW_TO_ENABLE_CONTENT}`,
      );
    };
  }

  private worksInDirectMessage({ argv }: Button, userId: string): boolean {
    const needsTrust = this.commands.some(({ name, trusted }) => trusted && name === argv[0]);
    return !needsTrust || isTrustedInDirectMessage(userId, this.responder.services.settings);
  }
}

/**
 * Other bots share the prefix, and their `!pause` and `!track` are one letter from `parse` and `trace`. So a near miss
 * counts as a typing error only if two letters are swapped, or if an address or a name follows it.
 */
function isOurCommand(name: string, rest: string, names: readonly string[]): boolean {
  // A bare `!dig` is a move in other bots' games.
  if (isToolName(name) && rest.trim() !== '') return true;
  const nearest = closest(name, names);
  if (nearest === undefined) return false;
  const hasSameLetters = [...name].sort().join('') === [...nearest].sort().join('');
  return hasSameLetters || (NETWORK_VALUE.test(rest) && !rest.includes('://'));
}
