import * as z from 'zod';
import { parseBlock } from '../core/address/block.js';
import { SCOPES } from '../core/address/scope.js';
import { defineCommand } from '../core/bot/command.js';
import type { Reply } from '../core/bot/reply.js';
import { MAX_CHARACTERS, MAX_DISTINCT, RESERVED_DISTINCT } from '../core/text/extract/distinct-value-budget.js';
import { job } from '../core/text/extract/extractor.js';
import { VALUE_TYPES } from '../core/text/extract/values.js';
import { formatCount } from '../core/words.js';
import { extractionReply, MAX_RESOLVED } from './extract/reply.js';

export const command = defineCommand({
  name: 'extract',
  summary: 'Find and count the addresses, MACs, hosts, URLs and e-mail addresses in a log',
  details: [
    'Windows accounts, SIDs, phone numbers and paths are found only when --type names them. The type ip stands for ipv4 and ipv6.',
    'With --in or --scope, only addresses and subnets are listed, unless --type asks for more.',
    `Each type can list at least ${formatCount(RESERVED_DISTINCT)} distinct values, and at most ${formatCount(MAX_DISTINCT)} values or ${formatCount(MAX_CHARACTERS)} characters. --resolve takes the ${MAX_RESOLVED} most frequent addresses. The reply says when a cap is reached.`,
    'In chat, passwords and tokens inside URLs are masked.',
  ],
  examples: [
    'extract Failed password for root from 203.0.113.7 port 22',
    'extract --type ip --scope public --resolve',
    'extract --in 10.0.0.0/8 --csv',
  ],
  args: z.object({
    type: z
      .array(z.enum([...VALUE_TYPES, 'ip']))
      .optional()
      .describe('Find only these types'),
    in: z.array(z.string()).optional().describe('Keep the addresses inside these subnets'),
    scope: z.array(z.enum(SCOPES)).optional().describe('Keep the addresses of these scopes, such as public'),
    resolve: z.boolean().optional().describe('Look up the name of each address'),
    loose: z.boolean().optional().describe('Also show look-alikes, such as versions and file names'),
    country: z.string().optional().describe('The country of phone numbers that have no +, such as GB'),
  }),
  reads: 'text',
  deadlineMs: 120_000,
  async run({ type, in: within, scope: scopes, resolve, loose, country }, context): Promise<Reply> {
    if (resolve) context.requireTrust('--resolve');
    // A wrong subnet is refused before any file is fetched.
    for (const block of within ?? []) parseBlock(block);
    const types = type?.length ? type.flatMap((one) => (one === 'ip' ? (['ipv4', 'ipv6'] as const) : one)) : undefined;
    const found = await context.input.run(job, { types, within, scopes, loose, country });
    return extractionReply(found, context, { resolve, loose, filtered: Boolean(within ?? scopes) });
  },
});
