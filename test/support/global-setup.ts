import { execFileSync } from 'node:child_process';
import { chmodSync, rmSync } from 'node:fs';
import { scratchFolder } from './cli.js';
import { reportMissing } from './tools.js';

/** Many tests start the built binary, so it must be current. */
export default function setup() {
  execFileSync('npm', ['run', '--silent', 'build'], { stdio: 'inherit' });
  reportMissing();
  const scratch = scratchFolder();
  chmodSync(scratch, 0o755);
  process.env.TEST_SCRATCH = scratch;
  return () => rmSync(scratch, { recursive: true, force: true });
}
