import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { ByteBudget, decodeText } from '../../../src/core/text/decode.js';

async function* inChunks(bytes: Buffer, size: number) {
  for (let at = 0; at < bytes.length; at += size) yield bytes.subarray(at, at + size);
}

async function decode(input: Buffer | string, { size = 65_536, limit = 1e8, name = 'a.log' } = {}) {
  const chunks = [];
  for await (const chunk of decodeText(inChunks(Buffer.from(input), size), name, new ByteBudget(limit))) {
    chunks.push(chunk);
  }
  return Buffer.concat(chunks).toString();
}

const CLEAN = 'Réponse de 192.0.2.1 : “délai” dépassé\nsecond line\n';
const latin1 = (text: string) => Buffer.from(text, 'latin1');

describe('files as people save them', () => {
  const forms = (text: string) => ({
    'UTF-8 with a mark': Buffer.from(`\ufeff${text}`),
    'UTF-16LE': iconv.encode(text, 'utf-16le'),
    'UTF-16BE': iconv.encode(text, 'utf-16be'),
    'UTF-16LE with a mark': iconv.encode(text, 'utf-16le', { addBOM: true }),
    'UTF-16BE with a mark': iconv.encode(text, 'utf-16be', { addBOM: true }),
    'UTF-32 with a mark': iconv.encode(text, 'utf-32le', { addBOM: true }),
    'Windows-1252': iconv.encode(text, 'windows-1252'),
    CRLF: Buffer.from(text.replaceAll('\n', '\r\n')),
    CR: Buffer.from(text.replaceAll('\n', '\r')),
    'CR CR LF': Buffer.from(text.replaceAll('\n', '\r\r\n')),
    'no-break spaces': Buffer.from(text.replaceAll(' ', '\u00a0')),
    'no-break spaces in Windows-1252': iconv.encode(text.replaceAll(' ', '\u00a0'), 'windows-1252'),
    gzip: gzipSync(text),
    'gzip of UTF-16 with CRLF': gzipSync(iconv.encode(text.replaceAll('\n', '\r\n'), 'utf-16le')),
    'a hole at the start': Buffer.concat([Buffer.alloc(5000), Buffer.from(text)]),
  });

  it.each(Object.entries(forms(CLEAN)))('reads %s', async (_, bytes) => {
    expect(await decode(bytes)).toBe(CLEAN);
  });

  it('gives the same text wherever the chunks are cut', async () => {
    const long = CLEAN.repeat(90);
    const form = fc.constantFrom(...Object.values(forms(long)));
    await fc.assert(
      fc.asyncProperty(form, fc.integer({ min: 1, max: 60 }), async (bytes, size) => {
        expect(await decode(bytes, { size })).toBe(long);
      }),
    );
  });

  it.each([
    ['cp850', 'Antwort von 192.0.2.1: Zeitüberschreitung der Anforderung. Größe\n'],
    ['cp850', 'Réponse de 192.0.2.1 : Durée approximative, reçus = 4\n'],
    ['windows-1252', 'Zeitüberschreitung für Jürgen, 20 °C, 5 €\n'],
    ['windows-1252', 'it’s “down” – again…\n'],
    ['cp852', 'Odpowiedź z 192.0.2.1: Upłynął limit czasu żądania. Wysłane = 4\n'],
    ['cp866', 'Ответ от 192.0.2.1: число байт=32 время=1мс TTL=64\n'],
    ['windows-1251', 'Ответ от 192.0.2.1: число байт=32 время=1мс TTL=64\n'],
    ['Shift_JIS', '192.0.2.1 からの応答: バイト数 =32 時間 <1ms TTL=64\n'],
    ['gbk', '正在 Ping 192.0.2.1 具有 32 字节的数据:\n来自 192.0.2.1 的回复: 字节=32 时间<1ms\n'.repeat(4)],
    ['euc-kr', '192.0.2.1의 응답: 바이트=32 시간<1ms\n요청 시간이 만료되었습니다.\n'.repeat(4)],
  ])('tells %s from the text', async (encoding, text) => {
    expect(await decode(iconv.encode(text, encoding))).toBe(text);
  });

  it('reads a legacy byte that comes late, between lines of UTF-8', async () => {
    const start = `naïve\n${'plain line\n'.repeat(30_000)}`;
    const bytes = Buffer.concat([Buffer.from(start), latin1('café\n'), Buffer.from('日本語\n')]);
    expect(await decode(bytes)).toBe(`${start}café\n日本語\n`);
  });

  it('reads UTF-16 that was appended to an ASCII file', async () => {
    const start = 'plain line\n'.repeat(500);
    expect(await decode(Buffer.concat([Buffer.from(start), Buffer.from('to 192.0.2.1\r\n', 'utf16le')]))).toBe(
      `${start}to 192.0.2.1\n`,
    );
  });

  it('keeps a very long line of another script whole', async () => {
    const line = '日本語'.repeat(60_000);
    expect((await decode(line, { size: 50_000 })) === line).toBe(true);
  });

  it('passes clean text on without a copy', async () => {
    const bytes = Buffer.alloc(20_000, 'a clean line\n');
    for await (const chunk of decodeText(inChunks(bytes, 8192), 'a.log', new ByteBudget(1e6))) {
      expect(chunk.buffer).toBe(bytes.buffer);
    }
  });
});

describe('what is not text', () => {
  it.each([
    [latin1('\x89PNG\r\n\x1a\n\0\0\0\rIHDR'), '"a.log" is a PNG picture, not text.'],
    [latin1('\xff\xd8\xff\xe0\0\x10JFIF'), 'a JPEG picture'],
    [latin1('PK\x03\x04\x14\0\0\0'), 'a ZIP archive'],
    [latin1('\xd4\xc3\xb2\xa1\x02\0\x04\0'), 'a packet capture'],
    [gzipSync(`${'a.log'.padEnd(257, '\0')}ustar\0`), 'a tar archive'],
    [gzipSync(CLEAN.repeat(50)).subarray(10), 'a binary file'],
    [gzipSync(CLEAN).subarray(0, 30), 'a gzip file that ends early'],
    [latin1('\x1f\x8bnot gzip at all'), 'a damaged gzip file'],
    ['', '"a.log" is empty.'],
    [Buffer.alloc(9000), 'only zero bytes'],
    ['<html><head><title>404 Not Found</title></head></html>', 'its download probably failed'],
    ['<?xml version="1.0"?>\n<Error><Code>AccessDenied</Code></Error>', '(AccessDenied)'],
  ])('names input %#', async (bytes, message) => {
    await expect(decode(bytes)).rejects.toThrow(message);
  });

  it('reads an error page that was pasted or saved as a page, and a log with a hole', async () => {
    const page = '<html><title>403 Forbidden</title>Your address is 192.0.2.1</html>';
    expect(await decode(page, { name: 'the message' })).toBe(page);
    expect(await decode(page, { name: 'blocked.html' })).toBe(page);
    expect(await decode(`before\n${'\0'.repeat(900)}after\n`)).toMatch(/^before\n\0+after\n$/);
  });

  it('counts bytes after decompression and before transcoding', async () => {
    await expect(decode(gzipSync(Buffer.alloc(3e6, 'a')), { limit: 2 ** 20 })).rejects.toThrow('limit of 1 MB');
    expect(await decode(latin1('café '.repeat(200)), { limit: 1000 })).toHaveLength(1000);
  });

  it('gives valid UTF-8 or a refusal for any bytes', async () => {
    await fc.assert(
      fc.asyncProperty(fc.uint8Array({ maxLength: 200 }), async (bytes) => {
        const outcome = await decode(Buffer.from(bytes), { size: 7 }).catch((error) => error);
        if (typeof outcome === 'string') expect(outcome).not.toMatch(/[\r\u00a0]/);
        else expect(outcome.code).toBe('input');
      }),
    );
  });
});
