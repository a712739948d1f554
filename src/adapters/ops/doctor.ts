import type { Reply } from '../../core/bot/reply.js';
export async function examine(_: AbortSignal): Promise<Reply> {
  throw new Error('x');
}
