import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'trace',
  summary: 'Not built yet',
  examples: ['trace'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'trace is not built yet.');
  },
});
