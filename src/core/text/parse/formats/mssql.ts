import { plural } from '../../../words.js';
import { canonicalIp } from '../common/addresses.js';
import { TopValues } from '../common/top-values.js';
import { type Finding, type Format, type FormatReader, fitByRows } from '../format.js';

const TIME = /\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?|\d\d?[/.]\d\d?[/.]\d{4} \d\d?:\d\d:\d\d(?: [AP]M)?/;
const ERROR = /: 184\d\d[,，] ?[^:]{1,20}: \d+[,，] ?[^:]{1,20}: (\d+)[.。]$/;
const ENGLISH = /Login failed for user '(.*?)'\.(?: +(?:Reason: )?(.*))?$/;
/** In other languages: a quoted user, the end of the sentence, and a word for "Reason". */
const TRANSLATED = /['"“](.{0,128}?)['"”][^.。'"]{0,40}[.。] {0,2}\p{L}{2,12} ?[:：] ?(.*)$/u;
const UNTRUSTED = /Login failed\. (.*)$/;
/** The last one is the server's own, whatever the user name holds. */
const CLIENT = /^(.*)\[\p{L}{2,12} ?[:：] ?([^[\]]{1,80})\]/u;

export const mssql: Format = {
  name: 'mssql',
  maxLineLength: 2000,
  fit: fitByRows,
  open(sink): FormatReader {
    const [addresses, users, reasons] = [new TopValues('address'), new TopValues('user'), new TopValues('reason')];
    let state: number | null = null;
    return {
      fields: ['time', 'user', 'reason', 'ip', 'client', 'state'],
      read(text): boolean {
        const announced = ERROR.exec(text)?.[1];
        const failure = announced ? undefined : readFailure(text);
        if (failure) {
          addresses.add(failure.ip);
          users.add(failure.user);
          reasons.add(failure.reason);
          sink.row({ ...failure, state });
        }
        state = announced ? Number(announced) : null;
        return Boolean(announced ?? failure);
      },
      finish: (): Finding => ({
        title: `${plural(addresses.total, 'failed SQL Server login')}${addresses.origins()}`,
        summary: { failed: addresses.total, topAddresses: addresses.top(), topUsers: users.top() },
        columns: ['user', 'client', 'reason'],
        parts: [addresses, users, reasons].flatMap((tally) => tally.parts('failed')),
        shownRows: 20,
      }),
    };
  },
};

function readFailure(text: string): Record<'time' | 'user' | 'reason' | 'ip' | 'client', string | null> | undefined {
  const [, before = text, client] = CLIENT.exec(text) ?? [];
  const message = before.trimEnd();
  const ip = canonicalIp(client ?? '');
  const isFromClient = ip !== undefined || client?.startsWith('<');
  const found = ENGLISH.exec(message) ?? (isFromClient ? TRANSLATED.exec(message) : null);
  const reason = found ? found[2] : isFromClient ? UNTRUSTED.exec(message)?.[1] : undefined;
  // With no client after it, a reason that does not end as a sentence was cut.
  if ((!found && !reason) || (!client && !/^[^[]*\.$/.test(reason ?? message))) return undefined;
  return {
    time: TIME.exec(message.slice(0, found?.index))?.[0] ?? null,
    user: found?.[1] ?? null,
    reason: reason ?? null,
    ip: ip ?? null,
    client: ip ?? client ?? null,
  };
}
