import { NetdeskError } from '../../errors.js';
import { quote } from '../../words.js';
import type { Catalog } from '../command.js';
import { optionsOf } from '../parameters.js';
import { translateCurl } from './curl.js';
import { translateDig } from './dig.js';
import { translateIpcalc } from './ipcalc.js';
import { isToolName, TOOL_COMMANDS, type ToolName } from './names.js';
import { translateNslookup } from './nslookup.js';
import type { ToolLine } from './options.js';
import { translateFping, translateNetcat, translatePing } from './ping.js';
import { translateMtr, translateTraceroute, translateTracert } from './traceroute.js';

const TRANSLATORS: Readonly<Record<ToolName, (line: ToolLine) => string[]>> = {
  dig: translateDig,
  dns: translateDig,
  nslookup: translateNslookup,
  traceroute: translateTraceroute,
  traceroute6: translateTraceroute,
  tcptraceroute: translateTraceroute,
  tracert: translateTracert,
  mtr: translateMtr,
  ping: translatePing,
  ping6: translatePing,
  fping: translateFping,
  nc: translateNetcat,
  ncat: translateNetcat,
  netcat: translateNetcat,
  ipcalc: translateIpcalc,
  curl: translateCurl,
};

/** What a shell takes for itself and that changes nothing here: a continued line, and where errors go. */
const HARMLESS_SHELL_WORDS = ['\\', '2>&1', '2>/dev/null'];
// |grep, >out.txt, && or ;
const SHELL_OPERATOR = /^(?:[|;]|&&|[12]?>)/;

/** The netdesk command line that another tool's stands for. It is pure, and throws for what has no equivalent. */
export function translateToolLine(line: ToolLine): string[] {
  const words = line.words.filter((word) => !HARMLESS_SHELL_WORDS.includes(word));
  const operator = words.map((word) => SHELL_OPERATOR.exec(word)?.[0]).find(Boolean);
  if (operator) {
    throw new NetdeskError(
      'usage',
      `There is no shell here, so ${quote(operator)} does not work. To pick rows or fields, use --where and --fields.`,
    );
  }
  return TRANSLATORS[line.tool]({ ...line, words });
}

/** Any command line in netdesk's own spelling. One that begins with no tool's name is returned as it is. */
export async function toNetdeskLine(catalog: Catalog, argv: readonly string[]): Promise<readonly string[]> {
  const [first = '', ...words] = argv;
  const tool = first.toLowerCase();
  if (!isToolName(tool)) return argv;
  const loaded = await Promise.all(TOOL_COMMANDS[tool].flatMap((name) => catalog.get(name)?.() ?? []));
  return translateToolLine({ tool, words, ownOptions: loaded.flatMap(({ command }) => optionsOf(command)) });
}
