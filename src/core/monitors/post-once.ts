import { LRUCache } from 'lru-cache';
import type { Poster, PostFailure } from '../bot/follow-up.js';

const REMEMBERED_POSTS = 1000;

/** In a Redis outage a post cannot be marked as done, and a later turn asks for it again. This process remembers it. */
export function postingOnce(poster: Poster): Poster {
  const posts = new LRUCache<string, Promise<PostFailure | undefined>>({ max: REMEMBERED_POSTS });
  return {
    callerOf: (recipient, askedAt) => poster.callerOf(recipient, askedAt),
    async post(recipient, message): Promise<PostFailure | undefined> {
      const post = posts.get(message.key) ?? poster.post(recipient, message);
      posts.set(message.key, post);
      const failure = await post;
      if (failure) posts.delete(message.key);
      return failure;
    },
  };
}
