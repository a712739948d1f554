import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'ping',
  summary: 'Not built yet',
  examples: ['ping'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'ping is not built yet.');
  },
});
