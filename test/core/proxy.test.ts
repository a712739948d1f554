import { once } from 'node:events';
import { createServer } from 'node:http';
import { text } from 'node:stream/consumers';
import { WebSocket } from 'undici';
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from 'vitest';
import { WebSocketServer } from 'ws';
import { connectionProblemOf, ProxyRouter, proxyFor } from '../../src/core/proxy.js';
import { parseSettings } from '../../src/core/settings.js';
import { behindProxy, startProxy } from '../support/proxy.js';

const hostOfProxy = (url, environment) => proxyFor(url, parseSettings(environment))?.host;

test.each([
  ['https://a.example', { HTTPS_PROXY: 'http://secure:1', HTTP_PROXY: 'http://plain:2' }, 'secure:1'],
  ['wss://a.example', { HTTPS_PROXY: 'http://secure:1', HTTP_PROXY: 'http://plain:2' }, 'secure:1'],
  ['ws://a.example', { HTTPS_PROXY: 'http://secure:1', HTTP_PROXY: 'http://plain:2' }, 'plain:2'],
  ['https://a.example', { HTTP_PROXY: 'plain:2' }, 'plain:2'],
  ['http://a.example', { HTTPS_PROXY: 'http://secure:1' }, undefined],
  ['https://a.example', { https_proxy: 'http://lower:1', HTTPS_PROXY: 'http://upper:1' }, 'lower:1'],
  ['https://a.example', { https_proxy: '', HTTPS_PROXY: 'http://upper:1' }, 'upper:1'],
  ['https://a.example', { https_proxy: 'socks5://other:1', no_proxy: '*' }, undefined],
])('%s with %j goes through %s', (url, environment, proxy) => expect(hostOfProxy(url, environment)).toBe(proxy));

test.each([
  ['example.com', 'https://example.com', true],
  ['localhost, .Example.com', 'https://files.example.com.', true],
  ['*.example.com', 'wss://gateway.example.com', true],
  ['example.com', 'https://notexample.com', false],
  ['example.com:443', 'https://example.com', true],
  ['example.com:8443', 'https://example.com', false],
  ['10.0.0.0/8', 'https://10.1.2.3', true],
  ['2.3', 'https://10.1.2.3', false],
  ['10.0.0.0/8,', 'https://[2001:db8::1]', false],
  ['2001:db8::/32', 'https://[2001:db8::1]', true],
  ['[::1]:8443', 'https://[::1]:8443', true],
  ['::1', 'https://[::1]', true],
])('NO_PROXY=%s exempts %s: %s', (NO_PROXY, url, isExempt) => {
  expect(hostOfProxy(url, { HTTPS_PROXY: 'proxy:1', NO_PROXY }) === undefined).toBe(isExempt);
});

test.each(['socks5://u:hush@proxy', 'http://u:hush%@proxy', 'http://u:hush@'])('%s is refused by name', (value) => {
  const choose = () => hostOfProxy('https://a.example', { HTTPS_PROXY: value });
  expect(choose).toThrow(/^HTTPS_PROXY must be/);
  expect(choose).not.toThrow(/hush/);
});

describe('through a real proxy', () => {
  const server = createServer(async (request, response) => response.end(await text(request)));
  new WebSocketServer({ server }).on('connection', (socket) => socket.send('hello', () => socket.close()));
  let proxy: Awaited<ReturnType<typeof startProxy>>;
  let url: string;
  beforeAll(async () => {
    [proxy] = await Promise.all([startProxy(), once(server.listen(0, '127.0.0.1'), 'listening')]);
    url = behindProxy(`http://127.0.0.1:${server.address().port}`);
  });
  afterAll(() => Promise.all([proxy.close(), server.close()]));

  function routerWith(environment) {
    const router = new ProxyRouter(parseSettings(environment));
    onTestFinished(() => router.close());
    return router;
  }

  test('an upload and a WebSocket get through', async () => {
    const router = routerWith(proxy.env);
    const body = new FormData();
    body.append('file', new Blob(['the content']), 'a.txt');
    expect(await (await router.fetch(url, { method: 'POST', body })).text()).toContain('the content');
    const [{ data }] = await once(new WebSocket(url.replace('http', 'ws'), { dispatcher: router }), 'message');
    expect(data).toBe('hello');
  });

  test('a failure is named', async () => {
    const problemWith = (environment) => routerWith(environment).fetch(url).catch(connectionProblemOf);
    expect(await problemWith({ HTTP_PROXY: proxy.url.replace('hush', 'wrong') })).toBe('the proxy answered 407');
    expect(await problemWith({ ...proxy.env, NO_PROXY: '127.0.0.0/8' })).toBe('ECONNREFUSED');
    expect(await problemWith({ HTTP_PROXY: 'ftp://proxy' })).toMatch(/^HTTP_PROXY must be/);
  });
});
