import { isAt } from '../../sticky-patterns.js';
import { isEvidentVersion } from '../extract/recognisers/versions.js';
import { ScanWindow } from '../extract/scan-window.js';
import { scan } from '../extract/scanner.js';
import type { Key, Lookalike, ValueSink, ValueType } from '../extract/values.js';
import { embeddedValues } from './embedded.js';
import { atWrittenPlace, type Sensitive, type SensitiveKind, sensitiveIn } from './sensitive.js';
import { isWellKnownAddress, isWellKnownMac } from './well-known.js';

/** A placeholder gives its neighbours a new boundary, which can show one of them as a value. */
const MAX_PASSES = 4;

/** The file of a Cisco image, whose ending is also a top-level domain: asa951-lfbff-k8.spa. */
const CISCO_IMAGE = /^(?:asa|ftd|fxos|cisco-)[\w.-]+\.spa$/;
/** In an EVPN route of Junos, the `::24` of `10.8.1.0::24/248` is a prefix length and no address. */
const EVPN_PREFIX_LENGTH = /::\d{1,3}\/248\b/y;

interface Stretch {
  readonly start: number;
  readonly end: number;
}

/** Finds what `extract --loose` would, apart from what is meant to stay, and the values inside longer tokens. */
export class ValueFinder implements ValueSink {
  private readonly window = new ScanWindow(this);
  private found: Sensitive[] = [];
  private staying: Stretch[] = [];
  private subnets: string[] = [];

  /** `others` are the stretches of the text that are replaced for another reason. */
  find(text: string, others: readonly Sensitive[]): Sensitive[] {
    this.scanOnce(text);
    const { plain } = this.window;
    for (const value of embeddedValues(plain.text)) {
      this.keepOrHide(atWrittenPlace(value, plain));
    }
    let all = this.found;
    let rest = text;
    let settled: Stretch[] = [...others, ...all, ...this.staying];
    for (let pass = 1; pass < MAX_PASSES && settled.length > 0; pass++) {
      rest = blanked(rest, settled);
      this.scanOnce(rest);
      all = all.concat(this.found);
      settled = this.found;
    }
    return all;
  }

  /** Each subnet in the text, as `address/length`. */
  subnetsIn(text: string): string[] {
    this.scanOnce(text);
    return this.subnets;
  }

  take(type: ValueType, key: Key, start: number, end: number, lookalike?: Lookalike): void {
    // A URL keeps its path. Its host is reported separately.
    if (type === 'url') return;
    const { plain, text } = this.window;
    const written = this.window.textOf(key, start, end);
    const value = type === 'cidr' ? written.slice(0, written.indexOf('/')) : written;
    const kind = type === 'cidr' ? (value.includes(':') ? 'ipv6' : 'ipv4') : (type as SensitiveKind);
    const stretch = { start: plain.writtenStart(start), end: plain.writtenEnd(end) };
    if (type === 'cidr') this.subnets.push(written);
    const isVersion =
      type === 'ipv4'
        ? lookalike === 'version' && isEvidentVersion(text, start, end)
        : type === 'host' && CISCO_IMAGE.test(value);
    if (lookalike === 'mask' || isVersion || (type === 'ipv6' && isAt(EVPN_PREFIX_LENGTH, text, start)))
      this.staying.push(stretch);
    else this.keepOrHide({ kind, value, ...stretch, isLookalike: lookalike !== undefined });
  }

  takeLogin(start: number, end: number): void {
    const { plain, text } = this.window;
    this.found.push(atWrittenPlace(sensitiveIn(text, 'login', start, end), plain));
  }

  private keepOrHide(found: Sensitive): void {
    const { kind, value } = found;
    const stays = kind === 'mac' ? isWellKnownMac(value) : kind.startsWith('ipv') && isWellKnownAddress(value);
    (stays ? this.staying : this.found).push(found);
  }

  private scanOnce(text: string): void {
    this.found = [];
    this.staying = [];
    this.subnets = [];
    this.window.load(text);
    scan(this.window);
  }
}

/** The text with brackets in place of each stretch, as a placeholder would be, but with every place unchanged. */
function blanked(text: string, stretches: readonly Stretch[]): string {
  let [result, done] = ['', 0];
  for (const { start, end } of stretches.toSorted((a, b) => a.start - b.start)) {
    if (end <= done) continue;
    const from = Math.max(start, done);
    result += `${text.slice(done, from)}${'['.padEnd(end - from - 1, '*').slice(0, end - from - 1)}]`;
    done = end;
  }
  return result + text.slice(done);
}
