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

const MAX_CUSTOM_ID = 100;

/** An invite shows a card even where previews are off. */
function breakInvites(text: string): string {
  return text.replace(/(discord(?:app)?\.)(?=gg|com\/invite|gift|new)/gi, '$1\u200b');
}

function escapeText(text: string): string {
  const escaped = breakInvites(text).replace(/[\\*_~`|[<]|^[#>-]|:(?=\/\/)/gm, '\\$&');
  return escapeShortcodes(escaped).replace(/@(?=everyone|here)/g, '@\u200b');
}

export const DISCORD_STYLE: MessageStyle = {
  escapeText,
  escapeCode: (text) => splitFences(breakInvites(text)),
  maxCharacters: 1990,
};

export function renderForDiscord({
  title,
  blocks,
  buttons,
  isError,
  isProgress,
  attachment,
}: ChatMessage): BaseMessageOptions {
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
