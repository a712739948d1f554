import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { NetdeskError } from '../core/errors.js';

export const command = defineCommand({
  name: 'dns',
  summary: 'Not built yet',
  examples: ['dns'],
  args: z.object({}),
  run(): never {
    throw new NetdeskError('failed', 'dns is not built yet.');
  },
});
