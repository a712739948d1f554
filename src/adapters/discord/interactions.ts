import {
  type AutocompleteInteraction,
  type ButtonInteraction,
  type ChatInputCommandInteraction,
  type CommandInteraction,
  type Interaction,
  InteractionContextType,
  type MessageContextMenuCommandInteraction,
  MessageFlags,
  type ModalSubmitInteraction,
  RESTJSONErrorCodes,
} from 'discord.js';
import { claim } from '../../core/bot/access.js';
import type { Command } from '../../core/bot/command.js';
import type { Request } from '../../core/bot/request.js';
import { inputOf } from '../../core/bot/request-input.js';
import { NetdeskError } from '../../core/errors.js';
import type { Source } from '../../core/work/source.js';
import { isRefresh } from '../chat/buttons.js';
import { pastedSources } from '../chat/mention.js';
import { PRIVATE_OPTION, readPrivacy } from '../chat/privacy.js';
import type { ChatResponder } from '../chat/responder.js';
import { type ContentReader, mayReadHistory } from './content.js';
import { restoreAddresses } from './emoji.js';
import { type InputLink, readButtonId } from './input-link.js';
import { type AnswerOptions, InteractionConversation } from './interaction-conversation.js';
import type { MessageListener } from './messages.js';
import { pasteDialog, readPasteDialog } from './paste-dialog.js';
import { explainDiscordError, hasCode } from './rest.js';
import { argvOf, FILE_OPTION, slashNameOf, suggestionsFor, TEXT_OPTION } from './slash-commands.js';
import { callerOfInteraction } from './trust.js';

/** Turns slash commands, menu entries, clicks and dialogs into requests. */
export class InteractionListener {
  constructor(
    private readonly responder: ChatResponder,
    private readonly content: ContentReader,
    private readonly commands: readonly Command[],
    private readonly messages: MessageListener,
  ) {}

  onInteraction(interaction: Interaction): void {
    if (interaction.isChatInputCommand()) this.onSlashCommand(interaction);
    else if (interaction.isAutocomplete()) this.onAutocomplete(interaction);
    else if (interaction.isModalSubmit()) this.onDialog(interaction);
    else if (interaction.isMessageContextMenuCommand()) this.onMenuEntry(interaction);
    else if (interaction.isButton()) this.onClick(interaction);
  }

  private onSlashCommand(interaction: ChatInputCommandInteraction): void {
    const command = this.commandNamed(interaction.commandName);
    const text = restoreAddresses(interaction.options.getString(TEXT_OPTION) ?? '');
    const file = interaction.options.getAttachment(FILE_OPTION);
    const sources = [...pastedSources(text), ...(file ? [this.content.fileSource(file)] : [])];
    const line = command ? argvOf(command, interaction) : [interaction.commandName];
    // Discord shows everyone the options of a slash command, unless its answer is ephemeral.
    const isPrivate = Boolean(command?.privateAsSlash) || readPrivacy(line).isPrivate || readPrivacy(text).isPrivate;
    const dialog = command?.reads === 'text' && sources.length === 0 && pasteDialog(`netdesk ${command.name}`, line);
    if (dialog) this.respondOnce(interaction, 'A dialog could not be opened', () => interaction.showModal(dialog));
    else this.answer(interaction, { line, sources }, { isPrivate });
  }

  private onAutocomplete(interaction: AutocompleteInteraction): void {
    const command = this.commandNamed(interaction.commandName);
    const { name, value } = interaction.options.getFocused(true);
    const suggestions = command ? suggestionsFor(command, name, String(value)) : [];
    this.respondOnce(interaction, 'Suggestions could not be sent', () => interaction.respond(suggestions));
  }

  private onDialog(interaction: ModalSubmitInteraction): void {
    const { argv, text, files } = readPasteDialog(interaction);
    const line = argv ?? ['inspect', PRIVATE_OPTION];
    const isPrivate = Boolean(this.commandNamed(line[0] ?? '')?.privateAsSlash) || readPrivacy(line).isPrivate;
    const sources = [...pastedSources(text), ...files.map((file) => this.content.fileSource(file))];
    const fallback = (): Promise<never> =>
      Promise.reject(new NetdeskError('usage', 'The command in the dialog was changed. Type the slash command again.'));
    this.answer(interaction, argv ? { line, sources } : { line, fallback }, { isPrivate });
  }

  private onMenuEntry(interaction: MessageContextMenuCommandInteraction): void {
    const { targetMessage, context, channel } = interaction;
    // The event brings the message with it, but a later click would have to fetch it.
    const isVisible =
      context === InteractionContextType.BotDM ||
      (context === InteractionContextType.Guild && this.content.hasContentIntent);
    const inputLink: InputLink | undefined =
      isVisible && mayReadHistory(channel) ? { kind: 'message', messageId: targetMessage.id } : undefined;
    const sources = this.content.sourcesOf(targetMessage);
    this.answer(interaction, { line: 'inspect', sources }, { isPrivate: false, inputLink });
  }

  private onClick(interaction: ButtonInteraction): void {
    const { line: written, link } = readButtonId(interaction.customId);
    const { line, isPrivate } = readPrivacy(written);
    const isEphemeral = interaction.message.flags.has(MessageFlags.Ephemeral);
    const fallback = link && (() => this.readAgain(interaction, link));
    const options = { isPrivate: isPrivate || isEphemeral, replaces: isRefresh(line), inputLink: link };
    this.answer(interaction, { line, fallback }, options);
  }

  /** The message is fetched anew, because the links to its files expire. */
  private async readAgain(click: ButtonInteraction, { kind, messageId }: InputLink): Promise<readonly Source[]> {
    const unreadable = (reason: string): NetdeskError =>
      new NetdeskError('input', `The original message cannot be read again: ${reason}.`);
    const message = await click.channel?.messages.fetch({ message: messageId, force: true }).catch((error) => {
      throw unreadable(explainDiscordError(error));
    });
    if (!message) throw unreadable('I cannot see this channel');
    if ((message.editedTimestamp ?? 0) > click.message.createdTimestamp) throw unreadable('it was edited');
    if (kind === 'message') return this.content.sourcesOf(message);
    const request = this.messages.requestOf(message);
    if (!request) throw unreadable('it is no longer a request to me');
    return inputOf(this.responder.dispatcher.catalog, request);
  }

  private answer(
    interaction: CommandInteraction | ButtonInteraction | ModalSubmitInteraction,
    asked: Pick<Request, 'line' | 'sources' | 'fallback'>,
    options: AnswerOptions,
  ): void {
    const conversation = new InteractionConversation(interaction, options);
    const caller = callerOfInteraction(interaction, this.responder.services.settings);
    const onAccepted = (): Promise<boolean> => conversation.acknowledge();
    this.responder.take({ id: interaction.id, caller, onAccepted, ...asked }, conversation);
  }

  /** For a response that runs no command. One replica sends it. */
  private respondOnce(interaction: Interaction, failure: string, respond: () => Promise<unknown>): void {
    const { services } = this.responder;
    const caller = callerOfInteraction(interaction, services.settings);
    claim({ id: interaction.id, caller, line: [] }, services)
      .then((isOurs) => (isOurs ? respond() : undefined))
      .catch((error) => {
        if (hasCode(error, RESTJSONErrorCodes.InteractionHasAlreadyBeenAcknowledged)) return;
        services.events.emit('warning', `${failure}: ${explainDiscordError(error)}.`);
      });
  }

  private commandNamed(slashName: string): Command | undefined {
    return this.commands.find((command) => slashNameOf(command) === slashName);
  }
}
