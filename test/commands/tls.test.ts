import { X509Certificate } from 'node:crypto';
import { createServer as createHttpServer } from 'node:http';
import { createServer as createTcpServer } from 'node:net';
import { createServer, TLSSocket } from 'node:tls';
import { afterAll, beforeAll, describe, expect, test } from 'vitest';
import { CHAT_CALLER, STRANGER, testBot } from '../support/bot.js';
import { createAuthority, issueCertificate } from '../support/certificates.js';
import { freePort } from '../support/ports.js';
import { lacks } from '../support/tools.js';
import { askBuiltBot, judge, loopbackServers } from '../support/web.js';

const NAMES = 'DNS:localhost,DNS:*.example.test,IP:127.0.0.1,IP:::1';
const ANYTHING_GOES = { minVersion: 'TLSv1', ciphers: 'DEFAULT:@SECLEVEL=0' } as const;
const servers = loopbackServers();
const bot = testBot();
afterAll(() => Promise.all([servers.close(), bot.close()]));

describe.skipIf(lacks('openssl'))('certificates', () => {
  const ports: Record<string, number> = {};
  let authority: ReturnType<typeof createAuthority>;
  let answers: Awaited<ReturnType<typeof askBuiltBot>>;

  beforeAll(async () => {
    authority = createAuthority();
    const { root, intermediate, serverFor } = authority;
    const stranger = createAuthority('Stranger');
    const oldIssuer = issueCertificate('Old Issuing', { issuer: root, isAuthority: true, days: [-90, -5] });
    const underOld = issueCertificate('server', { issuer: oldIssuer, names: NAMES });
    const good = serverFor(NAMES);
    const foreign = stranger.serverFor(NAMES);
    const identities = {
      good,
      withLeftovers: { ...good, cert: good.cert + oldIssuer.cert + root.cert },
      endsSoon: serverFor(NAMES, { days: [-1, 3.5] }),
      expired: serverFor(NAMES, { days: [-30, -2.5] }),
      early: serverFor(NAMES, { days: [2, 30] }),
      wrongName: serverFor('DNS:other.test'),
      expiredAndWrongName: serverFor('DNS:other.test', { days: [-30, -2] }),
      selfSigned: issueCertificate('server', { names: NAMES }),
      allWrong: issueCertificate('printer', { days: [-30, -2], rsaBits: 1024 }),
      unknownRoot: { ...foreign, cert: foreign.cert + stranger.root.cert },
      expiredAndUntrusted: stranger.serverFor(NAMES, { days: [-30, -2] }),
      noIntermediate: issueCertificate('server', { issuer: intermediate, names: NAMES }),
      expiredIssuer: { key: underOld.key, cert: underOld.cert + oldIssuer.cert },
      forClients: serverFor(NAMES, { extensions: ['extendedKeyUsage=clientAuth'] }),
      shortKey: serverFor(NAMES, { rsaBits: 1024 }),
      sha1: serverFor(NAMES, { digest: 'sha1' }),
      oldProtocol: { ...good, maxVersion: 'TLSv1' as const },
    };
    for (const [name, identity] of Object.entries(identities)) {
      ports[name] = await servers.listen(createServer({ ...ANYTHING_GOES, ...identity }));
    }
    const byName = createServer(identities.selfSigned);
    byName.addContext('www.example.test', good);
    ports.byName = await servers.listen(byName);
    answers = await askBuiltBot(
      {
        ...Object.fromEntries(Object.entries(ports).map(([name, port]) => [name, `tls localhost:${port}`])),
        named: `tls 127.0.0.1:${ports.byName} --name www.example.test`,
        pinned: `tls https://www.example.test:${ports.byName}/page --address 127.0.0.1`,
        portApart: `tls localhost ${ports.good}`,
        byAddress: `tls 127.0.0.1:${ports.good}`,
        tooDeep: `tls 127.0.0.1:${ports.good} --name a.b.example.test`,
      },
      { NODE_EXTRA_CA_CERTS: authority.file },
    );
  });

  const PROBLEMS = {
    good: [],
    withLeftovers: [],
    endsSoon: [],
    expired: ['expired'],
    early: ['not-yet-valid'],
    wrongName: ['wrong-name'],
    expiredAndWrongName: ['expired', 'wrong-name'],
    selfSigned: ['self-signed'],
    allWrong: ['expired', 'wrong-name', 'self-signed', 'weak'],
    unknownRoot: ['untrusted'],
    expiredAndUntrusted: ['expired', 'untrusted'],
    noIntermediate: ['untrusted'],
    expiredIssuer: ['expired'],
    forClients: ['untrusted'],
    shortKey: ['weak'],
    sha1: ['weak'],
    oldProtocol: ['weak'],
  };

  test.each(Object.entries(PROBLEMS))(
    '%s has the problems %j, and openssl agrees on the verdict',
    async (name, problems) => {
      const valid = problems.length === 0;
      expect(answers[name]).toMatchObject({ exitCode: valid ? 0 : 1, data: { valid, problems } });
      const options = '-verify_return_error -verify_hostname localhost -auth_level 2 -min_protocol TLSv1.2'.split(' ');
      const { exitCode } = await judge([
        'openssl',
        's_client',
        '-connect',
        `127.0.0.1:${ports[name]}`,
        '-CAfile',
        authority.file,
        ...options,
      ]);
      expect(exitCode === 0).toBe(valid);
    },
  );

  test.each(['good', 'withLeftovers', 'noIntermediate'])('the chain of %s is what openssl was sent', async (name) => {
    const { output } = await judge(['openssl', 's_client', '-connect', `127.0.0.1:${ports[name]}`, '-showcerts']);
    const sent = output
      .match(/-----BEGIN CERT[^-]+-----[^-]+-----END CERTIFICATE-----/g)
      .map((pem) => new X509Certificate(pem));
    const { chain, protocol, cipher } = answers[name].data;
    expect(chain.map(({ sha256 }) => sha256)).toEqual(
      sent.map((one) => one.fingerprint256.replaceAll(':', '').toLowerCase()),
    );
    expect(output).toContain(`New, ${protocol}, Cipher is ${cipher}`);
  });

  test('it gives names, dates and the days left', () => {
    const { data, title } = answers.good;
    expect(title).toBe(`localhost:${ports.good} has a valid certificate, 90 days left`);
    expect(data).toMatchObject({ daysLeft: 90, address: '127.0.0.1' });
    expect(data.chain[0]).toMatchObject({
      subject: 'CN=server',
      issuer: 'CN=Lab Issuing',
      names: ['localhost', '*.example.test', '127.0.0.1', '::1'],
      notAfter: expect.stringMatching(/^\d{4}-\d\d-\d\dT[\d:.]+Z$/),
    });
    expect([answers.good.state, answers.expired.state]).toEqual(['valid certificate', 'bad certificate (expired)']);
    expect(answers.expired.data.daysLeft).toBe(-3);
    expect(answers.endsSoon.text).toContain('ends soon');
  });

  test('it says which certificate is at fault', () => {
    expect(answers.expiredIssuer.text).toContain('The issuer\'s certificate "Old Issuing" expired on');
    expect(answers.noIntermediate.text).toContain('leaves out an intermediate');
    expect(answers.unknownRoot.text).toContain('ends at "Stranger Root"');
    expect(answers.allWrong.title).toMatch(/4 TLS problems: expired, wrong name, self-signed, weak$/);
  });

  test('the name that is asked for picks the certificate, and is the one checked', () => {
    expect(answers.portApart.data.valid).toBe(true);
    const problems = ['byName', 'named', 'pinned', 'byAddress', 'tooDeep'].map((key) => answers[key].data.problems);
    expect(problems).toEqual([['self-signed'], [], [], [], ['wrong-name']]);
  });

  test('without the private authority, its certificates are untrusted', async () => {
    expect((await bot.json(['tls', `localhost:${ports.good}`])).problems).toEqual(['untrusted']);
    expect((await bot.json(['tls', `localhost:${ports.expired}`])).problems).toEqual(['expired', 'untrusted']);
  });
});

describe.skipIf(lacks('openssl'))('STARTTLS', () => {
  const ldapResult = (code: string) => Buffer.from(`3084000000100201017884000000070a01${code}04000400`, 'hex');
  /** What the server says first, and then in answer to each message. TLS follows the last. */
  const SCRIPTS = {
    smtp: [
      '220-mail.example.test\r\n220 ready\r\n',
      '250-mail.example.test\r\n250-STARTTLS\r\n250 HELP\r\n',
      '220 go ahead\r\n',
    ],
    imap: ['* OK ready\r\n', (line) => (/capability/i.test(line) ? undefined : `${line.split(' ')[0]} OK begin\r\n`)],
    pop3: ['+OK ready\r\n', '+OK begin\r\n'],
    ldap: ['', ldapResult('00')],
    postgres: ['', 'S'],
  };

  function serve(script, identity?) {
    const heard: string[] = [];
    const server = createTcpServer((socket) => {
      const replies = script.slice(1);
      socket.write(script[0]);
      socket.on('data', function answer(data) {
        const line = data.toString('latin1');
        heard.push(line);
        const reply = typeof replies[0] === 'function' ? replies[0](line) : replies[0];
        if (reply === undefined) return socket.write('* CAPABILITY IMAP4rev1 STARTTLS\r\n. OK done\r\n');
        socket.write(reply);
        replies.shift();
        if (replies.length > 0 || !identity) return;
        socket.off('data', answer);
        new TLSSocket(socket, { isServer: true, ...identity }).on('error', () => {});
      });
    });
    return servers.listen(server).then((port) => ({ port, heard }));
  }

  test.each(Object.entries(SCRIPTS))(
    '%s ends with the request that openssl makes, and gets its certificate',
    async (protocol, script) => {
      const { port, heard } = await serve(script, issueCertificate('mail', { names: NAMES }));
      const ours = await bot.json(['tls', `localhost:${port}`, '--starttls', protocol]);
      const request = () => heard.at(-1).replace(/^(a1|\.) /, '');
      const ourRequest = request();
      const { output } = await judge(['openssl', 's_client', '-connect', `127.0.0.1:${port}`, '-starttls', protocol]);
      expect(ourRequest).toBe(request());
      expect(ours).toMatchObject({ starttls: protocol, problems: ['self-signed'] });
      expect(output).toContain(`New, ${ours.protocol}, Cipher is ${ours.cipher}`);
    },
  );

  test.each([
    ['smtp', ['220 ready\r\n', '250 hello\r\n', '454 TLS not available\r\n'], 'it answered "454 TLS not available"'],
    ['smtp', ['554 go away\r\n'], 'it answered "554 go away"'],
    ['smtp', ['220-and on\r\n'.repeat(3000)], 'a reply that does not end'],
    ['smtp', [''], 'sent no smtp greeting within'],
    ['imap', ['* OK ready\r\n', 'a1 BAD unknown\r\n'], 'it answered "a1 BAD unknown"'],
    ['pop3', ['SSH-2.0-OpenSSH_9.2\r\n'], 'it answered "SSH-2.0-OpenSSH_9.2"'],
    ['ldap', ['', ldapResult('02')], 'it refused'],
    ['postgres', ['', 'N'], 'it refused'],
  ])('a refusal over %s is reported: %#', async (protocol, script, words) => {
    const { port } = await serve(script);
    const timeout = words.includes('within') ? 500 : 15_000;
    const { text, exitCode } = await bot.ask(`tls 127.0.0.1:${port} --starttls ${protocol} --timeout ${timeout}`);
    expect([text, exitCode]).toEqual([expect.stringContaining(words), 1]);
  });
});

describe('no handshake', () => {
  test.each([
    ['plain HTTP', () => createHttpServer(), 'not-tls', 'answers, but not with TLS'],
    ['silence', () => createTcpServer(), 'tls-timeout', 'did not finish the TLS handshake within'],
    ['a hang-up', () => createTcpServer((socket) => socket.end()), 'tls-handshake', 'closed the connection'],
    [
      'a reset',
      () => createTcpServer((socket) => socket.on('data', () => socket.resetAndDestroy())),
      'tls-handshake',
      'closed the connection',
    ],
    ['no certificate', () => createServer({}), 'tls-handshake', 'refused the TLS handshake'],
  ])('%s', async (what, makeServer, kind, words) => {
    const port = await servers.listen(makeServer());
    const { reply, exitCode } = await bot.ask(`tls 127.0.0.1:${port} --timeout ${what === 'silence' ? 500 : 15_000}`);
    expect(reply).toMatchObject({
      title: expect.stringContaining(words),
      data: { valid: false, chain: [], failure: { kind } },
    });
    expect(exitCode).toBe(1);
  });

  test('a closed port is a negative answer, and a dead resolver a failure', async () => {
    expect(await bot.ask(`tls 127.0.0.1:${await freePort()}`)).toMatchObject({
      exitCode: 1,
      text: expect.stringContaining('closed'),
    });
    expect(await bot.ask('tls www.example.test')).toMatchObject({
      exitCode: 2,
      reply: { data: { error: { code: 'failed' } } },
    });
  });

  test('trust and the target policy come before any connection', async () => {
    let connections = 0;
    const port = await servers.listen(createTcpServer(() => connections++));
    for (const [line, caller] of [
      [`tls 127.0.0.1:${port}`, STRANGER],
      [`tls localhost:${port} --starttls smtp`, CHAT_CALLER],
      [`tls www.example.test:${port} --address 127.0.0.1`, CHAT_CALLER],
    ] as const) {
      expect((await bot.ask(line, { caller })).reply.data).toMatchObject({ error: { code: 'refused' } });
    }
    expect(connections).toBe(0);
  });
});
