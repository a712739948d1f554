import { actionIn } from '../../common/firewall.js';
import { type FlowReading, flowRow } from './flow-row.js';

const DEFAULT_FIELDS =
  'version account-id interface-id srcaddr dstaddr srcport dstport protocol packets bytes start end action log-status'.split(
    ' ',
  );
// 2 000000000000 eni-0a1b2c3d, perhaps after the time that CloudWatch adds
const DEFAULT_START = /^(?:\S+\s+){0,3}?(?=2 (?:\d{12}|unknown) eni-)/;
// version vpc-id srcaddr dstaddr srcport, or ${version} ${srcaddr} as the format was defined
const HEADER = /^(?=.*\bsrcaddr\b)(?=.*\bdstaddr\b)[a-z\d_${} -]+$/;
const STATUS = /^(?:OK|NODATA|SKIPDATA)$/;

/** AWS VPC flow logs: in the default order, or in the order of a header line above. */
export function awsVpcReader(): (text: string) => FlowReading {
  let declared: readonly string[] | undefined;
  return (text) => {
    if (HEADER.test(text)) {
      declared = text.replace(/[${}]/g, '').replaceAll('_', '-').trim().split(' ');
      return 'routine';
    }
    const start = declared ? 0 : DEFAULT_START.exec(text)?.[0].length;
    if (start === undefined) return undefined;
    const fields = declared ?? DEFAULT_FIELDS;
    const cells = text.slice(start).trim().split(' ');
    const cell = (field: string): string | undefined => {
      const written = cells[fields.indexOf(field)];
      return written === '-' ? undefined : written;
    };
    const status = cell('log-status') ?? 'OK';
    if (cells.length !== fields.length || !STATUS.test(status)) return undefined;
    if (status !== 'OK') return 'routine';
    return flowRow(actionIn(cell('action') ?? ''), {
      time: isoTimeOf(cell('start')),
      protocol: cell('protocol'),
      source: cell('srcaddr'),
      sourcePort: cell('srcport'),
      destination: cell('dstaddr'),
      destinationPort: cell('dstport'),
      interface: cell('interface-id'),
      packets: cell('packets'),
      bytes: cell('bytes'),
    });
  };
}

function isoTimeOf(seconds = ''): string | undefined {
  return /^\d{10}$/.test(seconds) ? new Date(Number(seconds) * 1000).toISOString().replace('.000', '') : undefined;
}
