import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'pair',
  summary: 'Not built yet',
  examples: ['pair'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'pair is not built yet.');
  },
});
