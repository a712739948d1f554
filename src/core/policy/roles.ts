import { NetdeskError } from '../errors.js';

/** `site` is a job that came to this site over its queue. */
export type Platform = 'slack' | 'discord' | 'terminal' | 'site';

/** `operator` is at the machine's own terminal. The other two ask from chat. */
export type Standing =
  | { readonly role: 'operator' | 'trusted' }
  | {
      readonly role: 'untrusted';
      /** A sentence that says what would make this caller trusted. */
      readonly remedy: string;
    };

export type Role = Standing['role'];

/** Who is asking. The platform only says where: the role alone decides what is allowed. */
export type Caller = Standing & {
  readonly platform: Platform;
  readonly userId: string;
  readonly channelId?: string;
  /** Set if a monitor makes the request for this user. */
  readonly monitorId?: string;
};

export interface Rights {
  /** May send packets, and see the operator's interfaces and labels. */
  readonly usesNetwork: boolean;
  /** May contact any address that is not denied. Others are held to public addresses and the allowed ranges. */
  readonly reachesAnyAddress: boolean;
  readonly isRateLimited: boolean;
  /** Sees the passwords and tokens in pasted text unmasked. */
  readonly seesSecrets: boolean;
  /** May list and stop the monitors of every channel. */
  readonly managesAllMonitors: boolean;
  /** Other people's requests run in the same process, so the work and the answer must stay small. */
  readonly sharesProcess: boolean;
  /** Lists are worked on the main thread, so this follows from `sharesProcess`. */
  readonly maxListValues: number;
}

const CHAT = {
  reachesAnyAddress: false,
  isRateLimited: true,
  seesSecrets: false,
  managesAllMonitors: false,
  sharesProcess: true,
  maxListValues: 100_000,
} as const;

/** The one place that says what each role may do. */
export const RIGHTS: Readonly<Record<Role, Rights>> = {
  operator: {
    usesNetwork: true,
    reachesAnyAddress: true,
    isRateLimited: false,
    seesSecrets: true,
    managesAllMonitors: true,
    sharesProcess: false,
    maxListValues: 1_000_000,
  },
  trusted: { ...CHAT, usesNetwork: true },
  untrusted: { ...CHAT, usesNetwork: false },
};

export function rightsOf({ role }: Standing): Rights {
  return RIGHTS[role];
}

/** `what` is the subject of the refusal, such as "ping" or "--resolve". */
export function requireTrust(caller: Standing, what: string): void {
  if (rightsOf(caller).usesNetwork) return;
  const remedy = caller.role === 'untrusted' ? ` ${caller.remedy}` : '';
  throw new NetdeskError('refused', `${what} is only for trusted callers.${remedy}`);
}
