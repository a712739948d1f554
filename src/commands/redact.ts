import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'redact',
  summary: 'Not built yet',
  examples: ['redact'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'redact is not built yet.');
  },
});
