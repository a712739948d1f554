import * as z from 'zod';
import { formatIp } from '../core/address/ip.js';
import { defineCommand } from '../core/bot/command.js';
import type { Reply } from '../core/bot/reply.js';
import { diagnose } from '../core/diagnosis/diagnose.js';
import { policyFor } from '../core/policy/targets.js';
import { formatTarget, versionFrom } from '../core/probe/target.js';
import { addPort, parseTypedUrl } from '../core/web/http/url.js';
import { FAMILY_ARGUMENTS, PORT_ARGUMENT } from './web/options.js';
import { whyReply } from './web/why-reply.js';

export const command = defineCommand({
  name: 'why',
  summary: 'Check whether something is down, and which step fails',
  details: [
    'It checks the name, every address, the route, the port, TLS and HTTP, and names the cause. It answers within 15 seconds.',
    'A host alone is tried on ports 443 and 80, and counts as up if it only answers pings.',
  ],
  examples: ['why example.com', 'why db1.example.com:5432', 'why https://example.com/health'],
  args: z.object({ target: z.string().describe('A host, host:port or URL'), port: PORT_ARGUMENT, ...FAMILY_ARGUMENTS }),
  positionals: ['target', 'port'],
  short: { 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  async run(args, { caller, services, signal, audit }): Promise<Reply> {
    const typed = addPort(parseTypedUrl(args.target), args.port);
    const options = { policy: policyFor(caller, services.settings), signal, version: versionFrom(args) };
    audit([formatTarget(typed)]);
    const diagnosis = await diagnose(services, typed, options);
    const contacted = diagnosis.addresses.flatMap(({ ip, redirectedTo = [] }) => [formatIp(ip), ...redirectedTo]);
    audit([...new Set(contacted)].filter((host) => host !== typed.host));
    return whyReply(typed, diagnosis);
  },
});
