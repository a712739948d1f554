/** A monitor as it is stored. Entries outlive releases, so a change of meaning here needs a new version. */
import * as z from 'zod';

export const STORED_VERSION = 1;
export const UNTIL_CHOICES = ['up', 'down', 'change'] as const;

/** Milliseconds since 1970, up to the last time that a `Date` can hold. */
const time = z.number().min(0).max(8.64e15);
const milliseconds = z.number().min(0);
const count = z.int().min(0);
// U012AB3CD, 1736000000.000200 or 100000000000000002. A user's id becomes a mention, so it must hold no markup.
const platformId = z.string().regex(/^[\w.-]{1,64}$/);

/** `up`, `down` and `failed` are the exit codes 0, 1 and 2 of the command. */
const health = z.enum(['up', 'down', 'failed']);

const finding = z.object({
  health,
  title: z.string(),
  /** The reply's state, shortened if it is very long. */
  state: z.string(),
  /** A hash of the whole state. Findings are compared by it. */
  digest: z.string(),
});

const history = z.object({
  startedAt: time,
  runs: count,
  /** The last confirmed finding. */
  current: finding,
  currentSince: time,
  /** When the target stopped being up. It stays through a change of cause. */
  notUpSince: time.optional(),
  /** A different finding that is not confirmed yet, and how many runs in a row have differed since `at`. */
  candidate: z.object({ health, at: time, digest: z.string().optional(), runs: count.optional() }).optional(),
  unconfirmedRuns: count,
  changeCount: count,
  latestChanges: z.array(z.object({ at: time, health, title: z.string(), state: z.string() })),
  /** `spentMs` and the timeline are complete up to this time. */
  countedUntil: time,
  /** With no further run by this time, the target is no longer being watched. */
  holdsUntil: time,
  spentMs: z.object({ up: milliseconds, down: milliseconds, failed: milliseconds }),
  timeline: z.object({ slotMs: z.number().min(1), slots: z.array(count) }),
});

const change = z.object({
  at: time,
  before: finding,
  after: finding,
  /** How long `before` held. For a target that is up again, how long it was not up. */
  lastedMs: milliseconds,
});

const ending = z.object({
  reason: z.enum(['time', 'met', 'stopped', 'refused', 'restart']),
  at: time,
  /** The sentence of a refusal. */
  detail: z.string().optional(),
  /** The change that met `--until`. */
  change: change.optional(),
});

const notice = z.discriminatedUnion('kind', [
  z.object({ kind: z.literal('change'), change }),
  z.object({ kind: z.literal('flapping'), changes: count, withinMs: milliseconds, finding }),
  z.object({ kind: z.literal('steady'), changes: count, forMs: milliseconds, finding }),
  z.object({ kind: z.literal('end'), ending }),
]);

const plan = z.object({
  id: z.string().regex(/^[a-z\d]{1,12}$/),
  /** The words that each run gives to the dispatcher. */
  argv: z.array(z.string()).min(1),
  /** The command line as it is shown, with credentials masked. */
  line: z.string(),
  everyMs: z.number().min(1),
  endsAt: time,
  until: z.enum(UNTIL_CHOICES).optional(),
});

const flapping = z.object({
  /** The times of the last few changes. */
  recent: z.array(time),
  /** Set while changes are summed up. */
  period: z.object({ since: time, changes: count, toldAt: time }).optional(),
});

const monitor = z.object({
  version: z.literal(STORED_VERSION),
  plan,
  recipient: z.object({
    platform: z.enum(['slack', 'discord']),
    userId: platformId,
    channelId: platformId,
    threadId: platformId.optional(),
    teamId: platformId.optional(),
    isPrivate: z.boolean(),
  }),
  history,
  flapping,
  nextRunAt: time,
  hasEnded: z.boolean(),
  noticeCount: count,
  /** Notices are stored before they are posted, and removed after, so that no failure loses one. */
  unposted: z.array(z.object({ number: count, at: time, notice })),
  /** Set while posting fails. */
  retry: z.object({ failingSince: time, refusedSince: time.optional(), at: time }).optional(),
});

export type Health = z.output<typeof health>;
export type MonitorFinding = z.output<typeof finding>;
export type MonitorHistory = z.output<typeof history>;
export type MonitorTimeline = MonitorHistory['timeline'];
export type Change = z.output<typeof change>;
export type Ending = z.output<typeof ending>;
export type MonitorNotice = z.output<typeof notice>;
export type MonitorPlan = z.output<typeof plan>;
export type Flapping = z.output<typeof flapping>;
export type Monitor = z.output<typeof monitor>;

export interface UnreadableEntry {
  readonly id: string;
  readonly problem: string;
}

export function readStoredMonitor(id: string, text: string): Monitor | UnreadableEntry {
  let json: { version?: unknown } | null;
  try {
    json = JSON.parse(text);
  } catch {
    return { id, problem: 'it is not JSON' };
  }
  if (typeof json?.version === 'number' && json.version > STORED_VERSION)
    return { id, problem: `a later release wrote it (version ${json.version})` };
  const { data, error } = monitor.safeParse(json);
  if (data) return data.plan.id === id ? data : { id, problem: 'it holds another id' };
  return { id, problem: `its ${error.issues[0]?.path.join('.') || 'content'} is wrong` };
}

export function isUnreadable(entry: Monitor | UnreadableEntry): entry is UnreadableEntry {
  return 'problem' in entry;
}
