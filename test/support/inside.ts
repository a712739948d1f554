import { execFile } from 'node:child_process';
import { promisify } from 'node:util';
import { CLI, OFFLINE } from './cli.js';
import { TOOL_PATH } from './tools.js';

const built = (path: string) => JSON.stringify(new URL(path, `file://${CLI}`).href);

const PRELUDE = `
import { catalog } from ${built('commands/index.js')};
import { Dispatcher } from ${built('core/bot/dispatcher.js')};
import { Services } from ${built('core/services.js')};
import { parseSettings } from ${built('core/settings.js')};
const load = (path) => import(${built('.')} + path);
const services = new Services(parseSettings(process.env));
services.events.on('fault', ({ error }) => { throw error; });
const dispatcher = new Dispatcher(catalog, services);
const ask = async (line, extras) => (await dispatcher.handle({ caller: { platform: 'terminal', userId: 'T', role: 'operator' }, line, ...extras })).data;
const chat = (line) => ask(line, { caller: { platform: 'slack', userId: 'U1', role: 'trusted' } });`;

/**
 * Runs the built bot as one process after `prefix`, and gives what the function body `script` returns.
 * The script has `ask(line, request?)` and `chat(line)`, which give a reply's data, `services`, and
 * `load(path)` for a module of the build.
 */
export async function runInside(prefix: readonly string[], script: string, env: Record<string, string> = {}) {
  const source = `${PRELUDE}\nconsole.log(JSON.stringify(await (async () => { ${script} })()));\nawait services.close();`;
  const [program = '', ...words] = [...prefix, process.execPath, '--input-type=module', '-e', source];
  const options = { env: { PATH: TOOL_PATH, ...OFFLINE, ...env }, maxBuffer: 2 ** 26 };
  const { stdout, stderr } = await promisify(execFile)(program, words, options);
  if (stderr) throw new Error(stderr);
  return JSON.parse(stdout);
}
