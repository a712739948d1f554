import { writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { SSHD_LOG } from '../../e2e/samples.js';
import { scratchFolder } from '../../support/cli.js';
import { runInside } from '../../support/inside.js';

// A terminal reads on its own thread, so only a request from chat reaches a worker.
test('each text command gives the same answer from a worker, through gzip and UTF-16', async () => {
  const path = join(scratchFolder(), 'auth.log.gz');
  writeFileSync(path, gzipSync(Buffer.from(`${SSHD_LOG}\n`.repeat(1000), 'utf16le')));
  const lines = ['extract', 'parse --count-by ip', 'inspect --count-by ip', 'redact --json', 'match port.(\\d+)'];
  const { answers, threads } = await runInside(
    [],
    `const { createReadStream } = await import('node:fs');
    const sources = [{ name: 'auth.log.gz', open: () => createReadStream(${JSON.stringify(path)}) }];
    const caller = { platform: 'slack', userId: 'U1', role: 'trusted' };
    let threads = 0;
    process.on('worker', () => threads++);
    const answers = [];
    for (const line of ${JSON.stringify(lines)}) answers.push([await ask(line, { sources, caller }), await ask(line, { sources })]);
    return { answers, threads };`,
  );
  expect(threads).toBeGreaterThan(0);
  expect(answers[0][0].ipv4[0]).toMatchObject({ value: '203.0.113.27', count: 2000 });
  for (const [fromWorker, fromMainThread] of answers) {
    expect(fromWorker.error).toBeUndefined();
    expect(fromWorker).toEqual(fromMainThread);
  }
});
