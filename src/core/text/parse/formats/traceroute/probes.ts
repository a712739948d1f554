import { canonicalHostName, canonicalIp } from '../../common/addresses.js';
import { decimal, MILLISECONDS } from '../../common/numbers.js';

/** What one router answered at one hop. With no address, the probes that nobody answered. */
export type Probes = {
  address: string | null;
  name: string | null;
  timesMs: number[];
  lost: number;
  notice: string | null;
};

// 0.4 ms, <1 ms
const TIME = String.raw`<? ?(?<time>\d+(?:[.,]\d+)?) ?${MILLISECONDS}`;
const WINDOWS_PROBE = new RegExp(String.raw`\s*(?:\*|${TIME})(?=\s|$)`, 'iy');
// gw.example.com (192.0.2.1), or on Windows gw.example.com [192.0.2.1]
const HOST = String.raw`(?<name>[\w.:%-]+)(?: {0,2}[([](?<bracketed>[\da-f.:]{2,45}(?:%[\w.-]+)?)[)\]])?`;
// 192.0.2.1  reports: Destination host unreachable.
const WINDOWS_HOST = new RegExp(String.raw`^\s*${HOST}(?:\s+(?<notice>\D.*))?$`, 'i');
/** An AS number, an MPLS label, the TTL of the reply and the like. */
const REMARK = String.raw`\[[^\]]*\]|<[^>]*>|\((?:ttl=)?\d+\)|'-?\d+'|F=\d+|asymm +\d+|reached|pmtu \d+`;
const UNIX_TOKEN = new RegExp(String.raw`\s*(?:(?<star>\*)|${TIME}|(?<notice>!\S*)|${REMARK}|${HOST})(?=\s|$)`, 'iy');
const SENTENCE = /^[^\d*!]+[.。]$/;
/** "reports: " in any language, and the full stop. */
const AROUND_NOTICE = /^[^:]*: ?|[.。]$/g;
const HOST_NAME = /^[\w.-]*[a-z][\w-]*\.?$/i;

function probesOf(address: string | null, name?: string): Probes {
  const isName = name !== undefined && canonicalIp(name) === undefined;
  return { address, name: isName ? canonicalHostName(name) : null, timesMs: [], lost: 0, notice: null };
}

/** Three probes, then the router or a sentence that says why there is none. */
export function readWindowsProbes(text: string): Probes[] | undefined {
  const times: (string | undefined)[] = [];
  let end = 0;
  WINDOWS_PROBE.lastIndex = 0;
  for (let probe = WINDOWS_PROBE.exec(text); probe; probe = WINDOWS_PROBE.exec(text)) {
    times.push(probe.groups?.time);
    end = WINDOWS_PROBE.lastIndex;
  }
  const rest = text.slice(end);
  const timesMs = times.filter((time) => time !== undefined).map(decimal);
  const { name = '', bracketed, notice = null } = WINDOWS_HOST.exec(rest)?.groups ?? {};
  const address = canonicalIp(bracketed ?? name);
  const lost = times.length - timesMs.length;
  if (!address) return lost === 3 && /^\s*\D+$/.test(rest) ? [{ ...probesOf(null), lost }] : undefined;
  const isWhole = notice === null ? times.length === 3 : SENTENCE.test(notice);
  return isWhole
    ? [{ ...probesOf(address, name), timesMs, lost, notice: notice?.replace(AROUND_NOTICE, '') ?? null }]
    : undefined;
}

/** Each router, followed by its times. */
export function readUnixProbes(text: string): Probes[] | undefined {
  // tracepath's word for a star.
  if (text === 'no reply') return [{ ...probesOf(null), lost: 1 }];
  const found = [probesOf(null)];
  UNIX_TOKEN.lastIndex = 0;
  while (UNIX_TOKEN.lastIndex < text.length) {
    const token = UNIX_TOKEN.exec(text);
    const current = found.at(-1);
    if (!token || !current) return undefined;
    const { star, time, notice, name, bracketed } = token.groups ?? {};
    if (star) current.lost++;
    else if (time) current.timesMs.push(decimal(time));
    else if (notice) current.notice = notice;
    else if (name) {
      const address = canonicalIp(bracketed ?? name) ?? null;
      if (!address && (bracketed || !HOST_NAME.test(name))) return undefined;
      found.push(probesOf(address, name));
    }
  }
  const [unanswered, ...routers] = found;
  const isWhole =
    unanswered?.timesMs.length === 0 && routers.every(({ timesMs, notice }) => timesMs.length > 0 || notice);
  return isWhole && (routers.length > 0 || unanswered.lost > 0) ? found : undefined;
}

/** One entry for each router of a hop. Probes lost before the first answer go to the first router. */
export function mergeProbes(all: readonly Probes[]): Probes[] {
  const routers = new Map<string, Probes>();
  let lost = 0;
  for (const probes of all) {
    const key = probes.address ?? probes.name;
    const known = key === null ? undefined : routers.get(key);
    if (key === null) lost += probes.lost;
    else if (!known) routers.set(key, probes);
    else {
      known.timesMs.push(...probes.timesMs);
      known.lost += probes.lost;
      known.notice ??= probes.notice;
    }
  }
  const [first = probesOf(null), ...others] = routers.values();
  return [{ ...first, lost: first.lost + lost }, ...others];
}
