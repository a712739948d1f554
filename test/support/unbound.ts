import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { scratchFolder } from './cli.js';
import { type Namespace, serveInside } from './namespace.js';

/** A real resolver inside a namespace. `settings` go on in its `server:` section, and may then open others. */
export function startUnbound(namespace: Namespace, address: string, settings: string) {
  const folder = scratchFolder();
  const common = [
    `interface: ${address}`,
    ...['username', 'chroot', 'pidfile'].map((name) => `${name}: ""`),
    `directory: "${folder}"`,
    'use-syslog: no',
    'do-not-query-localhost: no',
    'local-zone: "test." nodefault',
  ];
  writeFileSync(join(folder, 'unbound.conf'), `server:\n${common.join('\n')}\n${settings}\n`);
  return serveInside(
    namespace,
    `const child = require('child_process').spawn('unbound', ['-d', '-c', '${folder}/unbound.conf']);
    process.on('exit', () => child.kill());
    child.on('exit', process.exit).stderr.on('data', (line) => /start of service/.test(line) && console.log('ready'));`,
  );
}
