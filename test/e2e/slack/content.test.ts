import { expect, test } from 'vitest';
import {
  codeBlock,
  list,
  mrkdwn,
  pastedTable,
  quotation,
  richText,
  section,
  styled,
} from '../../support/slack/rich-text.js';
import { SSHD_LOG } from '../samples.js';
import { answerTo, sharedBot, textOfAnswer } from './set-up.js';

const shared = sharedBot();
const LINK = 'https://acme.slack.com/archives/C0SECRET/p1736000000000200';
const PICTURE = { name: 'shot.png', mimetype: 'image/png', content: Buffer.from('\x89PNG\r\n\x1a\n', 'latin1') };
const EXTRACT = 'extract --csv --fields value,count';
const preview = (text) => ({ is_msg_unfurl: true, from_url: LINK, author_name: 'lee.example.com', text });

/** The rows of an answer in CSV. */
const rowsOf = async (turn) => (await textOfAnswer(turn)).split('```')[1]?.trim().split('\n').slice(1).sort();
/** What `extract` finds in a message that a thread begins with. */
const valuesIn = (fields) =>
  rowsOf(shared.slack.mention(EXTRACT, { thread_ts: shared.slack.userMessage('', fields).ts }));
const once = (...lastBytes) => lastBytes.map((byte) => `192.0.2.${byte},1`).sort();

test('a pasted table is read beside the text, and parsed with its empty cells', async () => {
  const attachments = [pastedTable(['host', 'ip', 'vlan'], ['sw1', '192.0.2.1', 10], [null, '192.0.2.2', 20])];
  expect(await rowsOf(shared.slack.mention(`${EXTRACT} 192.0.2.3`, { attachments }))).toEqual(once(1, 2, 3));
  expect(await rowsOf(shared.slack.dm('parse --csv', { attachments }))).toEqual([',192.0.2.2,20', 'sw1,192.0.2.1,10']);
  expect(await valuesIn({ blocks: attachments[0].blocks })).toEqual(once(1, 2));
});

test('every kind of block in an alert is read, and its summary is not counted again', async () => {
  const blocks = [
    { type: 'header', text: { type: 'plain_text', text: '192.0.2.1 is down' } },
    { type: 'section', text: mrkdwn('*Peer:* _192.0.2.2_'), fields: [mrkdwn('*Via*\n192.0.2.3')] },
    { type: 'context', elements: [{ type: 'image', image_url: 'https://example.com/a.png' }, mrkdwn('192.0.2.4')] },
    { type: 'markdown', text: 'Seen by **192.0.2.5**' },
    richText(section('from 192.0.2.6')),
    {
      type: 'container',
      child_blocks: [{ type: 'carousel', elements: [{ type: 'card', body: mrkdwn('192.0.2.7') }] }],
    },
    { type: 'actions', elements: [{ type: 'button', text: { type: 'plain_text', text: 'Mute 192.0.2.1' } }] },
  ];
  expect(await valuesIn({ bot_id: 'B0ALERT', blocks, text: 'Down: 192.0.2.1.' })).toEqual(once(1, 2, 3, 4, 5, 6, 7));
  expect(await valuesIn({ bot_id: 'B0ALERT', blocks: [blocks[0]], text: 'See 192.0.2.9' })).toEqual(once(1, 9));
});

test("every field of an alert's card is read", async () => {
  const card = {
    pretext: '192.0.2.1',
    author_name: '192.0.2.2',
    title: '192.0.2.3',
    text: '192.0.2.4',
    fields: [
      { title: 'Peer 192.0.2.5', value: '192.0.2.6' },
      { title: 'Count', value: 3 },
    ],
    footer: '192.0.2.7',
    fallback: '192.0.2.3 and 192.0.2.4',
  };
  const attachments = [card, { fallback: 'only 192.0.2.8' }];
  expect(await valuesIn({ bot_id: 'B0ALERT', attachments })).toEqual(once(1, 2, 3, 4, 5, 6, 7, 8));
});

test('a forwarded message is read once, with its files, and the preview of a web page is not', async () => {
  const { slack } = shared;
  const forwarded = {
    ...preview('from _192.0.2.1_'),
    is_share: true,
    fallback: '[May 1st] lee: from 192.0.2.1',
    message_blocks: [{ message: { blocks: [richText(section('from ', styled('italic', '192.0.2.1')))] } }],
    files: [slack.api.addFile({ name: 'a.log', content: '192.0.2.2' })],
  };
  const page = { from_url: 'https://example.com/', title: '192.0.2.99' };
  expect(await rowsOf(slack.dm(EXTRACT, { attachments: [forwarded, page] }))).toEqual(once(1, 2));
});

test("a message link's preview is read, also when it comes late, and the linked message is never fetched", async () => {
  const { slack } = shared;
  const attachments = [preview('from 192.0.2.1')];
  expect(await rowsOf(slack.mention(`${EXTRACT} ${LINK}`, { attachments }))).toEqual(once(1));
  const message = slack.userMessage(`${EXTRACT} ${LINK}`, { channel_type: 'im', attachments });
  expect(await rowsOf(slack.event({ ...message, attachments: undefined }))).toEqual(once(1));
  expect(await textOfAnswer(slack.dm(`extract ${LINK}`))).toContain('no preview of the linked message');
  expect(slack.api.calls.filter(({ channel }) => channel === 'C0SECRET')).toEqual([]);
});

test("a download follows redirects among Slack's hosts, and no others", async () => {
  const { slack } = shared;
  const moved = slack.api.addFile({ name: 'b.log', content: '192.0.2.1' }).url_private;
  const ask = (...redirects) => slack.dm(EXTRACT, { files: [{ name: 'a.log', redirects }] });
  expect(await rowsOf(ask(moved))).toEqual(once(1));
  expect(await textOfAnswer(ask('http://127.0.0.1:1/a.log'))).toContain("outside the platform's own file hosts");
  expect(await textOfAnswer(ask('/?redir=%2Ffiles-pri'))).toContain('sign-in page');
  expect(await textOfAnswer(ask(...Array(9).fill('a.log')))).toContain('redirected too often');
});

test.each([
  [
    'bullets',
    'subnet merge\n• 10.0.0.0/25\n• 10.0.0.128/25',
    [section('subnet merge\n'), list('bullet', '10.0.0.0/25', '10.0.0.128/25')],
  ],
  [
    'numbers',
    'subnet merge\n1. 10.0.0.0/25\n2. 10.0.0.128/25',
    [section('subnet merge\n'), list('ordered', '10.0.0.0/25', '10.0.0.128/25')],
  ],
  ['a quotation', 'subnet\n> 10.0.0.0/24', [section('subnet\n'), quotation('10.0.0.0/24')]],
  [
    'a code block',
    'subnet merge ```10.0.0.0/25\n10.0.0.128/25```',
    [section('subnet merge '), codeBlock('10.0.0.0/25\n10.0.0.128/25')],
  ],
  [
    'bold and italics',
    '*subnet* _10.0.0.0/24_',
    [section(styled('bold', 'subnet'), ' ', styled('italic', '10.0.0.0/24'))],
  ],
  ['bold inside a value', 'subnet 10.*0.0*.0/24', [section('subnet 10.', styled('bold', '0.0'), '.0/24')]],
])('the marks of %s are no part of the command', async (_, text, elements) => {
  expect(await textOfAnswer(shared.slack.dm(text, { blocks: [richText(...elements)] }))).toContain('10.0.0.0/24');
});

test('mentions, links and emoji in rich text are what was typed', async () => {
  const typed = section(
    { type: 'user', user_id: 'U0BOT' },
    ` ${EXTRACT} 2001:db8`,
    { type: 'emoji', name: '100', unicode: '1f4af' },
    ':1 ',
    { type: 'link', url: 'http://gw.example.com', text: 'gw.example.com' },
  );
  const rows = await rowsOf(shared.slack.mention('ignored', { blocks: [richText(typed)] }));
  expect(rows).toEqual(['2001:db8:100::1,1', 'gw.example.com,1']);
});

test('a pattern keeps the stars that the composer took for bold, and a slash command loses its marks', async () => {
  const blocks = [richText(section('match a.', styled('bold', 'c.'), ' abbcdd'))];
  expect(await textOfAnswer(shared.slack.dm('match a.*c.* abbcdd', { blocks }))).toContain('abbcdd');
  expect((await answerTo(shared.slack.slash('/net', 'subnet _10.0.0.0/24_'))).text).toContain('10.0.0.0/24');
});

test.each([
  [PICTURE, 'is a PNG picture'],
  [{ name: 'notes', mimetype: 'application/vnd.slack-docs' }, 'it is a canvas'],
  [{ name: 'sheet', is_external: true }, 'only a link'],
])('$name beside a log is skipped and named', async (file, reason) => {
  const text = await textOfAnswer(shared.slack.dm('extract', { files: [file, { name: 'a.log', content: SSHD_LOG }] }));
  expect(text).toMatch(new RegExp(`203\\.0\\.113\\.27.*Skipped: "${file.name}".*${reason}`, 's'));
});

test('a text command with no text opens a dialog, whose text and files are answered', async () => {
  const { slack } = shared;
  const turn = await slack.slash('/net', EXTRACT);
  const { view } = await turn.next();
  expect((await slack.submit(view)).ackPayload).toMatchObject({ response_action: 'errors' });
  await slack.submit(view, { text: '192.0.2.1\n--json 192.0.2.2', files: [{ name: 'a', content: '192.0.2.3' }] });
  expect(await rowsOf(turn)).toEqual(once(1, 2, 3));
});

test('a wrong line, or a dialog that does not open, gets an error at once', async () => {
  const { slack } = shared;
  expect(await textOfAnswer(slack.slash('/net', 'match'))).toContain('needs a regular expression');
  slack.fail('views.open', 'expired_trigger_id');
  expect(await textOfAnswer(slack.slash('/extract'))).toContain('nothing to read');
});
