import * as z from 'zod';
import { defineCommand } from '../core/bot/command.js';
import { type Button, button, type Reply } from '../core/bot/reply.js';
import { formatTarget } from '../core/probe/target.js';
import { checkHttp, type HttpCheck, MAX_REDIRECTS } from '../core/web/http/check.js';
import { buttonUrlOf } from '../core/web/http/describe.js';
import { candidateUrlsOf, parseTypedUrl } from '../core/web/http/url.js';
import { formatMegabytes, MEGABYTE } from '../core/words.js';
import { httpReply } from './web/http-reply.js';
import {
  addressTextOf,
  CONNECTION_ARGUMENTS,
  CREDENTIALS_NOT_SENT,
  connectionOptionsOf,
  WEB_DEADLINE_MS,
} from './web/options.js';

const MAX_BODY_BYTES = 10 * MEGABYTE;

export const command = defineCommand({
  name: 'http',
  summary: 'Request a URL: its status, redirects, headers and the time of each phase',
  details: [
    'It sends GET or HEAD, over HTTP/2 where the server offers it. Without a scheme it tries https, and then http.',
    `It follows up to ${MAX_REDIRECTS} redirects. The body is counted up to ${formatMegabytes(MAX_BODY_BYTES)} and never shown. Cookies and credentials are masked.`,
  ],
  examples: [
    'http example.com',
    'http https://example.com/health --address 192.0.2.7',
    'http example.com --head --no-follow',
  ],
  args: z.object({
    url: z.string().describe('A URL or a host'),
    head: z.boolean().optional().describe('Send HEAD, which asks for no body'),
    noFollow: z.boolean().optional().describe('Do not follow a redirect'),
    insecure: z.boolean().optional().describe('Send the request even if the certificate has a problem'),
    http1: z.boolean().optional().describe('Do not offer HTTP/2'),
    ...CONNECTION_ARGUMENTS,
  }),
  positionals: ['url'],
  short: { I: 'head', k: 'insecure', 4: 'ipv4', 6: 'ipv6' },
  trusted: true,
  deadlineMs: WEB_DEADLINE_MS,
  async run(args, context): Promise<Reply> {
    const typed = parseTypedUrl(args.url);
    context.audit([formatTarget(typed)]);
    const check = await checkHttp(context.services, candidateUrlsOf(typed), {
      ...connectionOptionsOf(args, context),
      method: args.head ? 'HEAD' : 'GET',
      follow: !args.noFollow,
      http1: args.http1,
      tolerates: () => Boolean(args.insecure),
      maxBodyBytes: MAX_BODY_BYTES,
      bodyTimeoutMs: args.timeout,
    });
    const contacted = [...check.redirects, check.last].flatMap(({ url, ip }) => [
      url.host,
      addressTextOf(ip) ?? url.host,
    ]);
    context.audit([...new Set(contacted)].filter((host) => host !== typed.host));
    return { ...httpReply(check, typed.hasCredentials ? [CREDENTIALS_NOT_SENT] : []), buttons: buttonsFor(check) };
  },
});

function buttonsFor({ last: { url, ip, tls }, failure }: HttpCheck): Button[] {
  const address = addressTextOf(ip);
  if (tls && address)
    return [button('Certificate', 'tls', formatTarget(url), ...(url.ip ? [] : ['--address', address]))];
  const isUnexplained = failure && !ip && failure.kind !== 'refused';
  return isUnexplained ? [button('Find out why', 'why', buttonUrlOf(url) ?? formatTarget(url))] : [];
}
