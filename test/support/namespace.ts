import { execFile, spawn } from 'node:child_process';
import { once } from 'node:events';
import { promisify } from 'node:util';
import { TOOL_PATH } from './tools.js';

export interface Namespace {
  readonly pid: number;
  /** Words that run a program inside, as its root. */
  readonly prefix: readonly string[];
  /** Runs a shell script inside, and gives its output. */
  sh(script: string): Promise<string>;
  /** Another sealed network, which can be linked to this one. */
  sibling(): Promise<Namespace>;
  /** Ends it and its siblings. */
  close(): Promise<void>;
}

/**
 * A network with nothing but loopback, and mounts of its own. It lives in a user namespace, so it needs no root and
 * can touch nothing of the machine's. Its holder reads our pipe, so it vanishes even if the test is killed.
 */
export function createNamespace() {
  return hold(['unshare', '--map-root-user']);
}

async function hold([program = '', ...words]: readonly string[]): Promise<Namespace> {
  const env = { PATH: TOOL_PATH };
  const script = 'ip link set lo up && echo ready && exec cat';
  const holder = spawn(program, [...words, '--net', '--mount', 'sh', '-c', script], {
    env,
    stdio: ['pipe', 'pipe', 'inherit'],
  });
  const closed = once(holder, 'close');
  await Promise.race([once(holder.stdout, 'data'), closed]);
  if (holder.pid === undefined || holder.exitCode !== null) throw new Error('The namespace could not be made.');
  const enter = [`--target=${holder.pid}`, '--user', '--net', '--mount', '--preserve-credentials'];
  const siblings: Namespace[] = [];
  return {
    pid: holder.pid,
    prefix: ['nsenter', ...enter],
    sh: async (text) => (await promisify(execFile)('nsenter', [...enter, 'sh', '-ec', text], { env })).stdout,
    async sibling() {
      const sibling = await hold(['nsenter', ...enter, 'unshare']);
      siblings.push(sibling);
      return sibling;
    },
    async close() {
      holder.stdin.end();
      await Promise.all([closed, ...siblings.map((sibling) => sibling.close())]);
    },
  };
}

/** Joins two namespaces by a cable whose ends are both called `name`, and gives each end its addresses. */
export async function link(name: string, ...ends: [[Namespace, ...string[]], [Namespace, ...string[]]]) {
  const [[left], [right]] = ends;
  await left.sh(`ip link add name ${name} type veth peer name ${name} netns ${right.pid}`);
  for (const [namespace, ...addresses] of ends) {
    await namespace.sh(`echo 0 > /proc/sys/net/ipv6/conf/${name}/accept_dad
      ${addresses.map((address) => `ip address add ${address} dev ${name}${address.includes(':') ? ' nodad' : ''}`).join('\n')}
      ip link set ${name} up`);
  }
}

/** Starts a Node.js script inside, and waits for its first output. It ends when our pipe closes. */
export async function serveInside({ prefix }: Namespace, script: string) {
  const [program = '', ...words] = [
    ...prefix,
    process.execPath,
    '-e',
    `process.stdin.resume().on('end', process.exit);${script}`,
  ];
  const child = spawn(program, words, { env: { PATH: TOOL_PATH }, stdio: ['pipe', 'pipe', 'inherit'] });
  const closed = once(child, 'close');
  await Promise.race([once(child.stdout, 'data'), closed]);
  return async () => {
    child.stdin.end();
    await closed;
  };
}
