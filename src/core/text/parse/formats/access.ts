import { REQUEST_FIELDS, Traffic } from '../common/requests.js';
import { TopValues } from '../common/top-values.js';
import { type Finding, type Format, type FormatReader, fitByRows } from '../format.js';
import { NO_AWS_FIELDS, readAwsLog } from './access/aws.js';
import { readCommonLog } from './access/common-log.js';

const FIELDS = [...REQUEST_FIELDS, 'user', 'referer', 'protocol', 'extra'];

export const access: Format = {
  name: 'access',
  fit: fitByRows,
  open(sink, sample): FormatReader {
    const traffic = new Traffic();
    const failingTargets = new TopValues('target');
    // The start of the text decides the columns, so that a web server's rows have no empty ones of AWS.
    const isAws = sample.some(({ text }) => readAwsLog(text));
    return {
      fields: isAws ? [...FIELDS, ...Object.keys(NO_AWS_FIELDS)] : FIELDS,
      read(text): boolean {
        const aws = isAws ? readAwsLog(text) : undefined;
        const row = aws ?? readCommonLog(text);
        if (!row) return false;
        if (aws && (aws.status ?? 0) >= 500) failingTargets.add(aws.target ?? 'none');
        traffic.add(row);
        sink.row(isAws && !aws ? { ...row, ...NO_AWS_FIELDS } : row);
        return true;
      },
      finish(): Finding {
        const finding = traffic.finding();
        if (!isAws) return finding;
        return {
          ...finding,
          summary: { ...finding.summary, topFailingTargets: failingTargets.top() },
          parts: [failingTargets.total > 0 && failingTargets.table('5xx'), ...(finding.parts ?? [])],
        };
      },
    };
  },
};
