import { randomUUID } from 'node:crypto';
import type { types } from '@slack/bolt';
import { buttonLines } from '../chat/buttons.js';
import { type MessageStyle, splitFences } from '../chat/fit-message.js';
import type { ChatMessage } from '../chat/responder.js';
import { actionIdOf, type InputMessage } from './action-id.js';
import { escapeText } from './markup.js';

const MAX_BUTTON_VALUE = 2000;
/** Of a message's 50 blocks, three are the title, the buttons and the line that says who asked. */
const MAX_BODY_BLOCKS = 47;

/** One section takes 3,000 characters, so a message of that size fits however it is divided. */
export const SLACK_STYLE: MessageStyle = {
  escapeText,
  escapeCode: (text) => splitFences(escapeText(text)),
  maxCharacters: 3000,
};

export interface SlackMessage {
  readonly text: string;
  readonly blocks: types.KnownBlock[];
  readonly mrkdwn: false;
  readonly unfurl_links: false;
  readonly unfurl_media: false;
}

export interface RenderOptions {
  /** The command is its name in the catalog, never what was typed. */
  readonly askedBy?: { readonly userId: string; readonly command?: string };
  /** Without it, the buttons that read the text again are left out. */
  readonly input?: InputMessage;
  /** The id of the one user to notify. */
  readonly mention?: string;
  /** By this id the message is found again after a post that may have failed. The default is a random one. */
  readonly blockId?: string;
}

/** Without `emoji: false`, the `:100:` in an IPv6 address becomes a picture. */
export function plainText(text: string): types.PlainTextElement {
  return { type: 'plain_text', text: text || ' ', emoji: false };
}

export function renderForSlack(message: ChatMessage, options: RenderOptions = {}): SlackMessage {
  const { askedBy, input, mention, blockId = randomUUID() } = options;
  const { title, blocks, isError } = message;
  const buttons = message.buttons.filter(({ readsInput }) => input || !readsInput);
  const body = blocks
    .slice(0, MAX_BODY_BLOCKS)
    .map(
      ({ kind, text }): types.KnownBlock =>
        kind === 'code'
          ? { type: 'section', text: { type: 'mrkdwn', text: `\`\`\`\n${text}\n\`\`\``, verbatim: true } }
          : { type: 'context', elements: [plainText(text)] },
    );
  const elements = buttonLines(buttons, MAX_BUTTON_VALUE).map(
    ({ label, line, readsInput }, index): types.Button => ({
      type: 'button',
      action_id: actionIdOf(index, readsInput && input),
      text: plainText(label),
      value: line,
    }),
  );
  return {
    // Notifications show this text. Its links are broken, in case a response URL ignores the unfurl flags.
    text: (mention ? `<@${mention}> ` : '') + title.replaceAll('://', ':\u200b//'),
    blocks: [
      { type: 'section', block_id: blockId, text: plainText(isError ? `⚠️ ${title}` : title) },
      ...body,
      ...(askedBy ? [askedByBlock(askedBy)] : []),
      ...(mention ? [markupContext(`For <@${mention}>`)] : []),
      ...(elements.length > 0 ? [{ type: 'actions' as const, elements }] : []),
    ],
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
  };
}

function askedByBlock({ userId, command }: NonNullable<RenderOptions['askedBy']>): types.ContextBlock {
  return markupContext(command ? `<@${userId}> ran ${command}` : `<@${userId}> asked`);
}

function markupContext(text: string): types.ContextBlock {
  return { type: 'context', elements: [{ type: 'mrkdwn', text, verbatim: true }] };
}
