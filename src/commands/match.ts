import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'match',
  summary: 'Not built yet',
  examples: ['match'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'match is not built yet.');
  },
});
