import {
  type APIActionRowComponent,
  type APIButtonComponent,
  type BaseMessageOptions,
  ButtonStyle,
  ComponentType,
} from 'discord.js';
import { buttonLines } from '../chat/buttons.js';
import { type MessageStyle, splitFences } from '../chat/fit-message.js';
import type { ChatMessage } from '../chat/responder.js';
import { escapeShortcodes } from './emoji.js';
import { formatInputLink, type InputLink } from './input-link.js';

const MAX_CUSTOM_ID = 100;

// The dot in discord.gg/abc or discord.com/invite/abc
const INVITE_DOT = /(?<=discord(?:app)?)\.(?=gg|com\/invite|gift|new)/gi;
// *bold*, <@123>, [label](url), a # or > or - that begins a line, and the colon of https://
const MARKDOWN = /[\\*_~`|[<]|^[#>-]|:(?=\/\/)/gm;
// The @ of @everyone and @here
const MASS_MENTION = /@(?=everyone|here)/g;

/** An invite shows a card even where previews are off. */
function breakInvites(text: string): string {
  return text.replace(INVITE_DOT, '.\u200b');
}

function escapeText(text: string): string {
  return escapeShortcodes(breakInvites(text).replace(MARKDOWN, '\\$&')).replace(MASS_MENTION, '@\u200b');
}

export const DISCORD_STYLE: MessageStyle = {
  escapeText,
  escapeCode: (text) => splitFences(breakInvites(text)),
  maxCharacters: 1990,
};

/** A button that reads the request's text again is shown only with an `inputLink`. */
export function renderForDiscord(message: ChatMessage, inputLink?: InputLink): BaseMessageOptions {
  const { title, blocks, isError, isProgress, attachment } = message;
  const buttons = message.buttons.flatMap((button) => {
    if (!button.readsInput) return [button];
    return inputLink ? [{ ...button, argv: [formatInputLink(inputLink), ...button.argv] }] : [];
  });
  const heading = isError ? `⚠️ ${title}` : isProgress ? title : `**${title}**`;
  const body = blocks.map(({ kind, text }) => (kind === 'code' ? `\`\`\`\n${text}\n\`\`\`` : text));
  const components = buttonLines(buttons, MAX_CUSTOM_ID).map(
    ({ label, line }): APIButtonComponent => ({
      type: ComponentType.Button,
      style: ButtonStyle.Secondary,
      label,
      custom_id: line,
    }),
  );
  const row: APIActionRowComponent<APIButtonComponent> = { type: ComponentType.ActionRow, components };
  return {
    content: [heading, ...body].join('\n'),
    components: components.length > 0 ? [row] : [],
    files: attachment ? [{ name: attachment.name, attachment: attachment.data }] : [],
    allowedMentions: { parse: [], repliedUser: false },
  };
}
