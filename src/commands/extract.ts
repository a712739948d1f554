import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'extract',
  summary: 'Not built yet',
  examples: ['extract'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'extract is not built yet.');
  },
});
