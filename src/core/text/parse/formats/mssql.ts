import { plural } from '../../../words.js';
import { canonicalIp } from '../common/addresses.js';
import { TopValues } from '../common/top-values.js';
import { type Finding, type Format, type FormatReader, fitByRows } from '../format.js';

// 2025-03-04 10:15:01.12, or as the log viewer writes it: 03/04/2025 10:15:01 AM
const TIME = /\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d(?:\.\d+)?|\d\d?[/.]\d\d?[/.]\d{4} \d\d?:\d\d:\d\d(?: [AP]M)?/;
// Error: 18456, Severity: 14, State: 8.
const ERROR = /: 184\d\d[,，] ?[^:]{1,20}: \d+[,，] ?[^:]{1,20}: (?<state>\d+)[.。]$/;
// Login failed for user 'sa'. Reason: Password did not match that for the login provided.
const ENGLISH = /Login failed for user '(?<user>.*?)'\.(?: +(?:Reason: )?(?<reason>.*))?$/;
/** In other languages: a quoted user, the end of the sentence, and a word for "Reason". */
const TRANSLATED = /['"“](?<user>.{0,128}?)['"”][^.。'"]{0,40}[.。] {0,2}\p{L}{2,12} ?[:：] ?(?<reason>.*)$/u;
// Login failed. The login is from an untrusted domain.
const UNTRUSTED = /Login failed\. (?<reason>.*)$/;
/** `[CLIENT: 198.51.100.7]`. The last one is the server's own, whatever the user name holds. */
const CLIENT = /^(?<before>.*)\[\p{L}{2,12} ?[:：] ?(?<client>[^[\]]{1,80})\]/u;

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
        const announced = ERROR.exec(text)?.groups?.state;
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
        parts: [addresses, users, reasons].flatMap((values) => values.parts('failed')),
        shownRows: 20,
      }),
    };
  },
};

function readFailure(text: string): Record<'time' | 'user' | 'reason' | 'ip' | 'client', string | null> | undefined {
  const { before = text, client } = CLIENT.exec(text)?.groups ?? {};
  const message = before.trimEnd();
  const ip = canonicalIp(client ?? '');
  const isFromClient = ip !== undefined || client?.startsWith('<');
  const found = ENGLISH.exec(message) ?? (isFromClient ? TRANSLATED.exec(message) : null);
  const reason = (found ?? (isFromClient ? UNTRUSTED.exec(message) : null))?.groups?.reason;
  // With no client after it, a reason that does not end as a sentence was cut.
  if ((!found && !reason) || (!client && !/^[^[]*\.$/.test(reason ?? message))) return undefined;
  return {
    time: TIME.exec(message.slice(0, found?.index))?.[0] ?? null,
    user: found?.groups?.user ?? null,
    reason: reason ?? null,
    ip: ip ?? null,
    client: ip ?? client ?? null,
  };
}
