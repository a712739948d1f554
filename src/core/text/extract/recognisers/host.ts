import { after, anyOf, isAt } from '../../../sticky-patterns.js';
import type { ScanWindow } from '../scan-window.js';
import type { Lookalike } from '../values.js';
import type { Name } from './host-spelling.js';
import { isSocket } from './sockets.js';

const CUE_BEFORE = after(
  /(?:host(?:name)?|domain|server(?:[ _]?name)?|fqdn|sni|relay|helo|\b(?:cn|dns|site|query|qname))[ "]?[:=][ \t"']{0,3}/, // host=setup.py
  /(?<![\w.])(?:host|domain|ping|dig|nslookup|traceroute|ssh|helo|ehlo|cname|ptr|visit|lookup|resolv(?:e|ing))[ \t]"?/, // ping onet.pl
  /\bconnect(?:ed|ing|ion)? (?:to|from) |query\[\w+\] /, // connected to onet.pl
  /(?<![:/])\/\/|\*\./, // //onet.pl, *.onet.pl
  /(?:^|\n)(?:\d{1,3}\.){3}\d{1,3}[ \t]{1,20}/, // a hosts file
);
const CUE_AFTER = anyOf(
  /:(?:443|8080|8443)\b(?!:)/, // onet.pl:443
  /(?: ?[[(]| is | has address )(?:\d{1,3}\.){3}\d/, // onet.pl (192.0.2.1)
  /\.?[ \t]{1,40}(?:\d+[ \t]{1,9})?IN[ \t]{1,9}(?:A|AAAA|CNAME|MX|NS|TXT|SOA)\b/, // onet.pl. 60 IN A
);
// /opt/tools/deploy.ai
const FILE_IN_PATH = /(?<=(?<![/\\])[/\\])[^./\s]+\.[a-z]+(?![\w.@-])/iy;
/** A call, an assignment or an inner class. */
const AS_CODE = /\((?!\d{1,3}\.\d)|=|\$\w/y;
// vm.swap.no = 1
const SETTING_LINE =
  /(?<=^|\n)(?:kernel|kern|net|vm|fs|dev|hw|debug|abi|user|sunrpc)\.[\w.-]{1,200} = (?!\d{1,3}\.\d)/y;
/** For a file, that would be a line number. */
const WEB_PORT_AFTER = /:80\b(?!:)/y;
const NUMBER_AFTER = /\.\d/y;

/** Reports a name as a host or as a look-alike, depending on the text around it. */
export function reportName(window: ScanWindow, name: Name, start: number): void {
  const end = start + name.length;
  const isCertain = name.suffix === 'sure' && !name.lookalike;
  window.report('host', name.key, start, end, isCertain ? undefined : judgeInPlace(window, name, start, end));
}

function judgeInPlace(
  { text, plain }: ScanWindow,
  { lookalike }: Name,
  start: number,
  end: number,
): Lookalike | undefined {
  if (lookalike === undefined) {
    const isFile = isAt(NUMBER_AFTER, text, end) ? !isSocket(text, start) : isAt(FILE_IN_PATH, text, start);
    const suspicion =
      isAt(AS_CODE, text, end) || isAt(SETTING_LINE, text, start) ? 'code' : isFile ? 'file name' : undefined;
    return suspicion && !isAt(CUE_AFTER, text, end) ? suspicion : undefined;
  }
  if (lookalike !== 'code' && lookalike !== 'file name') return lookalike;
  // Nobody defangs a file name.
  const isDefanged = plain.hasEscapes && /[[({]/.test(plain.writtenBetween(start, end).replaceAll('\x1b[', ''));
  const hasCue = isAt(CUE_AFTER, text, end) || (isAt(CUE_BEFORE, text, start) && !isAt(AS_CODE, text, end));
  return isDefanged || hasCue || (lookalike === 'code' && isAt(WEB_PORT_AFTER, text, end)) ? undefined : lookalike;
}
