import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'parse',
  summary: 'Not built yet',
  examples: ['parse'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'parse is not built yet.');
  },
});
