import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'sweep',
  summary: 'Not built yet',
  examples: ['sweep'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'sweep is not built yet.');
  },
});
