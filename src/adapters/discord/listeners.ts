import {
  type Attachment,
  type Client,
  Events,
  GatewayIntentBits,
  type Interaction,
  type Message,
  MessageReferenceType,
  type MessageSnapshot,
  type OmitPartialGroupDMChannel,
} from 'discord.js';
import type { Command } from '../../core/bot/command.js';
import type { Request } from '../../core/bot/request.js';
import { NetdeskError } from '../../core/errors.js';
import type { Caller, Standing } from '../../core/policy/roles.js';
import type { Settings } from '../../core/settings.js';
import { closest } from '../../core/suggest.js';
import type { Source } from '../../core/work/source.js';
import { isRefresh } from '../chat/buttons.js';
import { download } from '../chat/download.js';
import { type Addressed, aroundMention, pastedSources } from '../chat/mention.js';
import type { ChatResponder } from '../chat/responder.js';
import { InteractionConversation, MessageConversation } from './conversation.js';
import { restoreAddresses } from './emoji.js';
import { explainDiscordError, HOW_TO_ENABLE_CONTENT } from './rest.js';
import { argvOf, FILE_OPTION, slashNameOf, TEXT_OPTION } from './slash-commands.js';

const FILE_HOSTS = /^(?:cdn\.discordapp\.com|media\.discordapp\.net)$/;

type Asked = Pick<Request, 'line' | 'mode'> & Partial<Pick<Addressed, 'preamble'>>;

/** Turns every way of talking to the bot into a request. */
export class DiscordListeners {
  private readonly settings: Settings;

  constructor(
    private readonly client: Client,
    private readonly responder: ChatResponder,
    private readonly commands: readonly Command[],
  ) {
    this.settings = responder.services.settings;
  }

  /** Once `stopping` has aborted, events are left to the other replicas, which get them too. */
  register(stopping: AbortSignal): void {
    const guarded = (listener: () => void): void => {
      try {
        if (!stopping.aborted) listener();
      } catch (error) {
        this.responder.services.events.emit('fault', { during: 'a Discord event', error });
      }
    };
    this.client.on(Events.MessageCreate, (message) => guarded(() => this.onMessage(message)));
    this.client.on(Events.InteractionCreate, (interaction) => guarded(() => this.onInteraction(interaction)));
  }

  private onMessage(message: OmitPartialGroupDMChannel<Message>): void {
    const asked = message.author.bot || message.system ? undefined : this.whatIsAsked(message);
    if (!asked) return;
    const caller = this.callerOf(message.author.id, message);
    const forwarded = [...message.messageSnapshots.values()];
    const sources = [...this.filesOf(message), ...forwarded.flatMap((snapshot) => this.sourcesOf(snapshot))];
    const { line, mode, preamble = [] } = asked;
    const fallback = mode === 'overheard' ? undefined : this.readerOfRepliedTo(message);
    const request = { id: message.id, caller, line, mode, sources: [...preamble, ...sources], fallback };
    this.responder.take(request, new MessageConversation(message));
  }

  private whatIsAsked({ content: sent, guild, guildId, channelId }: Message): Asked | undefined {
    const { DISCORD_PREFIX: prefix, NETDESK_WATCH_CHANNELS: watched } = this.settings;
    const { catalog } = this.responder.dispatcher;
    const content = restoreAddresses(sent);
    const name = content.startsWith(prefix) && /^[a-z]+/i.exec(content.slice(prefix.length))?.[0];
    // Other bots share the prefix, so in a server only what is at least nearly a command is ours.
    if (name && (!guildId || closest(name, [...catalog.keys()]))) return { line: content.slice(prefix.length) };
    // The picker offers the bot's role under the same name as the bot.
    const mention = new RegExp(`<@!?${this.client.user?.id}>|<@&${guild?.members.me?.roles.botRole?.id}>`).exec(
      content,
    );
    if (mention) {
      const after = content.slice(mention.index + mention[0].length);
      return { ...aroundMention(content.slice(0, mention.index), after, catalog), mode: 'addressed' };
    }
    if (!guildId) return { line: content, mode: 'addressed' };
    return watched.includes(channelId) ? { line: content, mode: 'overheard' } : undefined;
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
      const sources = this.sourcesOf(original);
      if (sources.length > 0 || this.client.options.intents.has(GatewayIntentBits.MessageContent)) return sources;
      throw new NetdeskError(
        'input',
        `Discord hides the message replied to from me. Use Apps > Inspect on it. For the operator: ${HOW_TO_ENABLE_CONTENT}`,
      );
    };
  }

  private onInteraction(interaction: Interaction): void {
    if (!interaction.isCommand() && !interaction.isButton()) return;
    const conversation = new InteractionConversation(
      interaction,
      interaction.isButton() && isRefresh(interaction.customId),
    );
    const caller = this.callerOf(interaction.user.id, interaction);
    const onAccepted = (): Promise<boolean> => conversation.acknowledge();
    this.responder.take({ id: interaction.id, caller, onAccepted, ...this.lineOf(interaction) }, conversation);
  }

  private lineOf(interaction: Interaction): Pick<Request, 'line' | 'sources'> {
    if (interaction.isButton()) return { line: interaction.customId };
    if (interaction.isMessageContextMenuCommand())
      return { line: 'inspect', sources: this.sourcesOf(interaction.targetMessage) };
    if (!interaction.isChatInputCommand()) return { line: 'help' };
    const command = this.commands.find((known) => slashNameOf(known) === interaction.commandName);
    const file = interaction.options.getAttachment(FILE_OPTION);
    return {
      line: command ? argvOf(command, interaction) : [interaction.commandName],
      sources: [
        ...pastedSources(interaction.options.getString(TEXT_OPTION) ?? ''),
        ...(file ? [this.fileSource(file)] : []),
      ],
    };
  }

  /** All that a message holds. An alert's text is in its embeds; a link preview is not something that anyone wrote. */
  private sourcesOf(message: Message | MessageSnapshot): Source[] {
    const cards = message.embeds.filter(({ data }) => (data.type ?? 'rich') === 'rich');
    const texts = [
      message.content,
      ...cards.flatMap(({ title, description, fields }) => [title, description, ...fields.map(({ value }) => value)]),
    ];
    return [...pastedSources(restoreAddresses(texts.filter(Boolean).join('\n'))), ...this.filesOf(message)];
  }

  private filesOf({ attachments }: Message | MessageSnapshot): Source[] {
    return attachments.map((attachment) => this.fileSource(attachment));
  }

  private fileSource({ name, size, url }: Attachment): Source {
    return {
      name,
      size,
      open: (signal) => download({ name, url, hosts: FILE_HOSTS, apiUrl: this.settings.DISCORD_API_URL }, signal),
    };
  }

  private callerOf(
    userId: string,
    { guildId, channelId }: { guildId: string | null; channelId: string | null },
  ): Caller {
    const { DISCORD_GUILD_IDS: guilds, DISCORD_USER_IDS: users } = this.settings;
    const isTrusted = users.includes(userId) || (guildId !== null && guilds.includes(guildId));
    const remedy = `The operator can add ${guildId ? `${guildId} to DISCORD_GUILD_IDS, or ` : ''}${userId} to DISCORD_USER_IDS.`;
    const standing: Standing = isTrusted ? { role: 'trusted' } : { role: 'untrusted', remedy };
    return { platform: 'discord', userId, channelId: channelId ?? undefined, ...standing };
  }
}
