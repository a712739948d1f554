import type { types } from '@slack/bolt';
import { buttonLines } from '../chat/buttons.js';
import { type MessageStyle, splitFences } from '../chat/fit-message.js';
import type { ChatMessage } from '../chat/responder.js';
import { escapeText } from './markup.js';

const MAX_BUTTON_VALUE = 2000;
const MAX_BLOCKS = 48;

export const BUTTON_ACTION = 'run';

/** One section takes 3,000 characters, so a page of that size fits however it is divided. */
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

/** Without `emoji: false`, the `:100:` in an IPv6 address becomes a picture. */
function plain(text: string): types.PlainTextElement {
  return { type: 'plain_text', text: text || ' ', emoji: false };
}

export function renderForSlack({ title, blocks, buttons, isError }: ChatMessage): SlackMessage {
  const body = blocks
    .slice(0, MAX_BLOCKS)
    .map(
      ({ kind, text }): types.KnownBlock =>
        kind === 'code'
          ? { type: 'section', text: { type: 'mrkdwn', text: `\`\`\`\n${text}\n\`\`\``, verbatim: true } }
          : { type: 'context', elements: [plain(text)] },
    );
  const elements = buttonLines(buttons, MAX_BUTTON_VALUE).map(
    ({ label, line }, index): types.Button => ({
      type: 'button',
      action_id: `${BUTTON_ACTION}:${index}`,
      text: plain(label),
      value: line,
    }),
  );
  return {
    // Notifications show this text. Its links are broken, in case a response URL ignores the unfurl flags.
    text: title.replaceAll('://', ':\u200b//'),
    blocks: [
      { type: 'section', text: plain(isError ? `⚠️ ${title}` : title) },
      ...body,
      ...(elements.length > 0 ? [{ type: 'actions' as const, elements }] : []),
    ],
    mrkdwn: false,
    unfurl_links: false,
    unfurl_media: false,
  };
}
