import type { Reply } from '../../core/bot/reply.js';
import { fitToMessage, type MessageStyle } from './fit-message.js';
import { privateButton } from './privacy.js';
import type { ChatMessage } from './responder.js';

/** Tries the way that the later messages of a private request will take. */
export const DIRECT_MESSAGE_NOTICE: ChatMessage = {
  title: 'You asked in private, so I will write to you here.',
  blocks: [],
  buttons: [],
  isError: false,
};

/** A message that no request asked for is short, so it has no file. */
export function laterChatMessage(reply: Reply, style: MessageStyle, isPrivate: boolean): ChatMessage {
  const { title, blocks } = fitToMessage(reply, style);
  const { buttons = [] } = reply;
  return { title, blocks, buttons: isPrivate ? buttons.map(privateButton) : buttons, isError: false };
}
