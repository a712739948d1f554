import * as z from 'zod';
import { formatIp, type Ip, parseIp } from '../../core/address/ip.js';
import type { Context } from '../../core/bot/command.js';
import { policyFor } from '../../core/policy/targets.js';
import { type TargetOptions, versionFrom } from '../../core/probe/target.js';

const MAX_TIMEOUT_MS = 60_000;
/** The check's own limit ends first, so that the reply can say which step was slow. */
export const WEB_DEADLINE_MS = MAX_TIMEOUT_MS + 5000;

export const CREDENTIALS_NOT_SENT = 'The user name and password in the URL were not sent.';

export const PORT_ARGUMENT = z.int().min(1).max(65_535).optional().describe('The port, in place of host:port');

export const FAMILY_ARGUMENTS = {
  ipv4: z.boolean().optional().describe('Use IPv4 only'),
  ipv6: z.boolean().optional().describe('Use IPv6 only'),
};

/** What `tls` and `http` both take. */
export const CONNECTION_ARGUMENTS = {
  address: z.string().optional().describe('Connect to this address, to try one of the servers behind a name'),
  timeout: z
    .int()
    .min(1)
    .max(MAX_TIMEOUT_MS)
    .default(15_000)
    .describe('Milliseconds for the whole check, at most 60,000'),
  ...FAMILY_ARGUMENTS,
};

type ConnectionArguments = z.output<z.ZodObject<typeof CONNECTION_ARGUMENTS>>;

export function connectionOptionsOf(
  args: ConnectionArguments,
  { caller, services, signal }: Context,
): TargetOptions & { address?: Ip; timeoutMs: number } {
  return {
    policy: policyFor(caller, services.settings),
    signal,
    version: versionFrom(args),
    // A cached name would hide a slow resolver, and a record that has just been corrected.
    fresh: true,
    address: args.address === undefined ? undefined : parseIp(args.address),
    timeoutMs: args.timeout,
  };
}

export function addressTextOf(ip: Ip | undefined): string | null {
  return ip ? formatIp(ip) : null;
}
