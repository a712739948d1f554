import { createServer } from 'node:http';
import { constants, createSecureServer } from 'node:http2';
import { createServer as createTcpServer } from 'node:net';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { drawWaterfall } from '../../src/commands/web/waterfall.js';
import { CHAT_CALLER, STRANGER, testBot } from '../support/bot.js';
import { createAuthority, issueCertificate } from '../support/certificates.js';
import { startFakeDns } from '../support/fake-dns.js';
import { lacks } from '../support/tools.js';
import { askBuiltBot, judge, loopbackServers } from '../support/web.js';

const BODY = 'the body, which is never shown';
const servers = loopbackServers();
const bot = testBot();
const requests = [];
afterAll(() => Promise.all([servers.close(), bot.close()]));

function site(request, response) {
  requests.push({ method: request.method, url: request.url, headers: request.headers });
  const { pathname, searchParams } = new URL(request.url, 'http://site');
  const [, page, number] = pathname.split('/');
  const redirect = (location: string, status = 302) => response.writeHead(status, { location }).end('moved');
  const flood = () => response.write(Buffer.alloc(65_536), (error) => error || setImmediate(flood));
  const pages = {
    status: () => response.writeHead(Number(number)).end(),
    to: () => redirect(searchParams.get('url')),
    hops: () => (number === '0' ? response.end(BODY) : redirect(String(Number(number) - 1), 301)),
    loop: () => redirect(number === 'a' ? 'b' : 'a'),
    slow: () => setTimeout(() => response.write('a', () => setTimeout(() => response.end('b'), 200)), 300),
    endless: flood,
    drip: () => response.write('a'),
    mute: () => {},
    cut: () =>
      response.writeHead(200, { 'content-length': 100 }).write('a', () => {
        setTimeout(() => (request.stream ? request.stream.destroy(new Error('cut')) : request.socket.destroy()), 50);
      }),
    drop: () => (request.stream ? request.stream.close(constants.NGHTTP2_REFUSED_STREAM) : request.socket.destroy()),
    headers: () =>
      response
        .writeHead(
          200,
          Object.fromEntries(Array.from({ length: Number(number) }, (_, n) => [`x-${n}`, 'a'.repeat(200)])),
        )
        .end(),
    secrets: () =>
      response
        .writeHead(302, {
          'set-cookie': ['id=hush1; Path=/; HttpOnly', 'theme=hush2;hush3'],
          'x-api-key': 'hush4',
          'x-amz-security-token': 'hush5',
          authorization: 'Basic hush6',
          'www-authenticate': 'Negotiate hush7',
          'access-control-allow-credentials': 'true',
          location: `//hush8:hush9@${request.headers.host ?? request.authority}/?code=hush10&page=2#access_token=hush11`,
        })
        .end(),
  };
  (pages[page] ?? (() => response.writeHead(200, { server: 'lab', 'content-type': 'text/plain' }).end(BODY)))();
}

describe.skipIf(lacks('openssl', 'curl')).each([
  ['HTTP/1.1', 'http'],
  ['HTTP/2', 'https'],
])('over %s', (protocol, scheme) => {
  let origin: string;
  const ask = (path: string, ...options: string[]) => bot.ask(['http', origin + path, '--insecure', ...options]);
  const dataOf = async (path: string, ...options: string[]) => (await ask(path, ...options)).reply.data;

  beforeAll(async () => {
    const server =
      scheme === 'http'
        ? createServer(site)
        : createSecureServer({ ...issueCertificate('site'), maxSendHeaderBlockLength: 2 ** 20 }, site);
    origin = `${scheme}://127.0.0.1:${await servers.listen(server)}`;
  });

  test.each(['/', '/hops/3', '/status/404', '/status/204', '/status/302'])('%s is what curl sees', async (path) => {
    const { output } = await judge(['curl', '-qskL', '-o', '/dev/null', '-w', '%{json}', origin + path]);
    const curl = JSON.parse(output);
    const { reply, text, exitCode } = await ask(path);
    expect(reply.data).toMatchObject({
      url: curl.url_effective,
      status: curl.http_code,
      address: curl.remote_ip,
      bytes: curl.size_download,
      protocol,
      redirects: { length: curl.num_redirects },
    });
    expect([exitCode, reply.state]).toEqual([curl.http_code >= 400 ? 1 : 0, `HTTP ${curl.http_code}`]);
    expect(text + JSON.stringify(reply)).not.toContain(BODY);
  });

  test('the redirects are the answers before the last', async () => {
    expect((await dataOf('/hops/2')).redirects).toEqual(
      [2, 1].map((n) => ({ url: `${origin}/hops/${n}`, status: 301 })),
    );
    expect(await dataOf('/hops/2', '--no-follow')).toMatchObject({
      status: 301,
      redirects: [],
      bytes: 5,
      headers: { location: '1' },
    });
  });

  test('--head sends HEAD', async () => {
    expect(await dataOf('/', '--head')).toMatchObject({
      status: 200,
      bytes: 0,
      bodyEnd: 'complete',
      headers: { server: 'lab' },
    });
    expect(requests.at(-1).method).toBe('HEAD');
  });

  test('each timing is its phase alone', async () => {
    const { dns, tcp, tls, firstByte, download, total } = (await bot.json(['http', `${origin}/slow`, '-k'])).timingsMs;
    expect([dns, tls === null]).toEqual([null, scheme === 'http']);
    expect(firstByte).toBeGreaterThan(290);
    expect(firstByte + download).toBeGreaterThan(490);
    expect(total).toBeCloseTo(tcp + tls + firstByte + download, 2);
  });

  test.each([
    ['/loop/a', 1, 'redirects in a loop'],
    ['/hops/10', 0, 'after 10 redirects'],
    ['/hops/11', 1, 'still redirects after 10 redirects'],
    ['/endless', 0, 'longer than the limit of 10 MB'],
    ['/drip', 1, 'had not ended at the time limit: 1 byte came'],
    ['/mute', 1, 'gave no complete answer within'],
    ['/cut', 1, 'broke after 1 byte'],
    ['/drop', 1, /closed the connection without an answer|broke off the HTTP\/2 request/],
    ['/headers/200', 0, '200 OK'],
    ['/headers/400', 1, 'more than 64 KB of headers'],
    ['/to?url=file:///etc/hostname', 1, 'not an http:// or https:// URL'],
    ['/to?url=http://[', 1, 'it is not a URL'],
  ])('%s ends in a clear answer', async (path, exitCode, words) => {
    const answer = await ask(path, `--timeout=${['/drip', '/mute'].includes(path) ? 1000 : 30_000}`);
    expect(answer.text).toMatch(words);
    expect(answer.exitCode).toBe(exitCode);
  });

  test('cookies and credentials are masked, and never sent', async () => {
    const typed = `${origin.replace('//', '//ann:hush0@')}/secrets?token=hush12`;
    for (const options of [[], ['--no-follow']]) {
      const { reply, text } = await bot.ask(['http', typed, '-k', ...options]);
      expect(JSON.stringify(reply)).not.toContain('hush');
      expect(text).toContain('were not sent');
      expect(JSON.stringify(requests.at(-1).headers)).not.toMatch(/authorization|cookie/);
    }
    expect((await dataOf('/secrets', '--no-follow')).headers).toMatchObject({
      'set-cookie': 'id=********; Path=/; HttpOnly, theme=********',
      'access-control-allow-credentials': 'true',
    });
    expect((await dataOf('/secrets')).url).toBe(`${origin}/?code=********&page=2`);
    expect(requests.at(-1).url).toBe('/?code=hush10&page=2');
  });
});

describe('where the request goes', () => {
  let port: number;
  let elsewhere = 0;
  beforeAll(async () => {
    port = await servers.listen(createServer(site));
    await servers.listen(
      createTcpServer(() => elsewhere++),
      '127.0.0.3',
      port,
    );
  });

  test('--address keeps the name, also after a redirect to the same host', async () => {
    const data = await bot.json(['http', `http://www.example.test:${port}/hops/1`, '--address', '127.0.0.1']);
    expect(data).toMatchObject({ status: 200, address: '127.0.0.1' });
    expect(requests.at(-1).headers.host).toBe(`www.example.test:${port}`);
  });

  test('without a scheme, a port that has no TLS is asked in plain HTTP', async () => {
    const { reply, text } = await bot.ask(`http localhost:${port}/bücher?q=ä`);
    expect(reply.data).toMatchObject({ status: 200, url: `http://localhost:${port}/b%C3%BCcher?q=%C3%A4` });
    expect(text).toContain('Plain HTTP was used instead');
  });

  test('the policy holds for the first address and at each redirect, however the address is spelled', async () => {
    const chat = testBot({ NETDESK_PROBE_ALLOW: '127.0.0.1' });
    const refusal = async (line: string, caller = CHAT_CALLER) => (await chat.ask(line, { caller })).reply.data;
    expect(await refusal(`http http://127.0.0.1:${port}`, STRANGER)).toMatchObject({ error: { code: 'refused' } });
    expect(await refusal(`http http://127.0.0.3:${port}`)).toMatchObject({ error: { code: 'refused' } });
    expect(await refusal(`http http://127.0.0.1:${port} --address 127.0.0.3`)).toMatchObject({
      error: { code: 'refused' },
    });
    for (const host of ['127.0.0.3', '0x7f.3', '2130706435', '[::ffff:127.0.0.3]']) {
      const data = await refusal(`http http://127.0.0.1:${port}/to?url=http://${host}:${port}/`);
      expect(data).toMatchObject({ error: { code: 'refused' }, redirects: [{ status: 302 }] });
    }
    expect(elsewhere).toBe(0);
    await chat.close();
  });

  test('a name is resolved once, a refused address is left out, and a dead one gives way to the next', async () => {
    const dns = await startFakeDns(({ questions: [{ name, type }] }, send) =>
      send({ answers: type === 'A' ? [3, 2, 1].map((n) => ({ name, type, ttl: 0, data: `127.0.0.${n}` })) : [] }),
    );
    const own = testBot({ NETDESK_DNS_SERVERS: dns.server, NETDESK_PROBE_DENY: '127.0.0.3' });
    const { reply, text } = await own.ask(`http http://www.example.test:${port}/hops/2`);
    expect(reply.data).toMatchObject({ status: 200, address: '127.0.0.1' });
    expect(text).toMatch(/127.0.0.3 was not tried.*\(127.0.0.2\) refused the connection/s);
    expect([dns.queries.length, elsewhere]).toEqual([2, 0]);
    dns.stop();
    await own.close();
  });

  test('the DNS time is the wait for the slower of the two answers, each time anew', async () => {
    const dns = await startFakeDns(({ questions: [{ name, type }] }, send) =>
      type === 'A' ? send({ answers: [{ name, type, ttl: 300, data: '127.0.0.1' }] }) : setTimeout(send, 200, {}),
    );
    const own = testBot({ NETDESK_DNS_SERVERS: dns.server });
    for (const _ of [1, 2])
      expect((await own.json(['http', `http://www.example.test:${port}`])).timingsMs.dns).toBeGreaterThan(190);
    expect(dns.queries).toHaveLength(4);
    dns.stop();
    await own.close();
  });

  test.each([
    ['HTTP/1.0 200 Fine\nServer: switch\n\nhello', '200 OK'],
    ['HTTP/1.1 103 Early\r\n\r\nHTTP/1.1 200 OK\r\nContent-Length: 0\r\n\r\n', '200 OK'],
    ['HTTP/1.1 101 Up\r\nConnection: upgrade\r\nUpgrade: websocket\r\n\r\n', 'without an answer'],
    ['SSH-2.0-OpenSSH_9.2\r\n', 'not with valid HTTP'],
  ])('a server that says %j', async (answer, words) => {
    const raw = await servers.listen(createTcpServer((socket) => socket.once('data', () => socket.end(answer))));
    expect((await bot.ask(`http http://127.0.0.1:${raw}`)).reply.title).toContain(words);
  });

  test.each([
    ['ftp://example.test/', 'Only http:// and https://'],
    ['http://ann:hush@exa_mple..test/', 'is not a URL'],
    ['http://010.0.0.1/', 'leading zero'],
    ['10.0.0.0/24', 'is a subnet'],
  ])('%s is refused', async (url, words) => {
    const { text, exitCode } = await bot.ask(['http', url]);
    expect([text, exitCode]).toEqual([expect.stringContaining(words), 2]);
    expect(text).not.toContain('hush');
  });
});

test.skipIf(lacks('openssl'))('a request is sent only over sound TLS, and a private authority counts', async () => {
  const { serverFor, file } = createAuthority();
  const listen = (options) => servers.listen(createSecureServer({ allowHTTP1: true, ...options }, site));
  const identity = serverFor('DNS:localhost');
  const good = await listen(identity);
  const expired = await listen(serverFor('DNS:localhost', { days: [-9, -1] }));
  const mutual = await listen({ ...identity, requestCert: true });
  const answers = await askBuiltBot(
    {
      good: `http localhost:${good}`,
      old: `http localhost:${good} --http1`,
      expired: `http localhost:${expired}/unsent`,
      mutual: `http localhost:${mutual}`,
    },
    { NODE_EXTRA_CA_CERTS: file },
  );
  expect(answers.good).toMatchObject({ exitCode: 0, data: { protocol: 'HTTP/2', tls: { problems: [] } } });
  expect(answers.old).toMatchObject({ exitCode: 0, data: { protocol: 'HTTP/1.1' } });
  expect(answers.expired).toMatchObject({ exitCode: 1, data: { status: null, tls: { problems: ['expired'] } } });
  expect(answers.mutual.title).toContain('demands a client certificate');
  expect(requests.map(({ url }) => url)).not.toContain('/unsent');
});

test('each bar of the waterfall begins where the one before it ended', () => {
  expect(drawWaterfall({ dns: 20, tcp: 20, tls: null, firstByte: 120, download: 0.2 }).split('\n')).toEqual([
    'DNS    20.0 ms ██',
    'TCP    20.0 ms   ██',
    'Wait    120 ms     ████████████',
    'Body  0.200 ms                 ▏',
    'Total   160 ms',
  ]);
});
