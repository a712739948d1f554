import { expect, test } from 'vitest';
import { answerTo, sharedBot, textOfAnswer } from './set-up.js';

const shared = sharedBot();
const LOG = [
  '2026-03-04 10:15:01 INFO started on 192.0.2.1',
  '2026-03-04 10:15:02 ERROR lost peer 192.0.2.2',
  '2026-03-04 10:15:03 INFO retrying now',
].join('\n');

const labelsOf = ({ blocks }) =>
  blocks.find(({ type }) => type === 'actions')?.elements.map(({ text }) => text.text) ?? [];
const addressesAfterClick = async (answer) =>
  (await textOfAnswer(shared.slack.click(answer, 'Addresses')))
    .match(/^192\.0\.2\.\d+ +\d+/gm)
    .map((row) => row.replace(/ +/, ' '));

test.each([
  ['a mention', (slack) => slack.mention(`parse\n${LOG}`)],
  ['a direct message with a file', (slack) => slack.dm('parse', { files: [{ name: 'a.log', content: LOG }] })],
  ["a thread's first message", (slack) => slack.mention('parse', { thread_ts: slack.userMessage(LOG).ts })],
  [
    'a paste inside a thread',
    (slack) => slack.mention(`parse\n${LOG}`, { thread_ts: slack.userMessage('192.0.2.9').ts }),
  ],
  ['a private mention', (slack) => slack.mention(`parse --private\n${LOG}`)],
  ['the shortcut', (slack) => slack.shortcut(LOG)],
])('a button under the answer to %s reads the same text again', async (_, ask) => {
  expect(await addressesAfterClick(await answerTo(ask(shared.slack)))).toEqual(['192.0.2.1 1', '192.0.2.2 1']);
});

test('it is not offered where the text cannot be fetched again', async () => {
  const { slack } = shared;
  const turn = await slack.slash('/net', 'parse');
  await slack.submit((await turn.next()).view, { text: LOG });
  expect(labelsOf(await answerTo(turn))).not.toContain('Addresses');
  slack.api.unjoined.add('C0ELSEWHERE');
  expect(labelsOf(await answerTo(slack.shortcut(LOG, { channel: 'C0ELSEWHERE' })))).not.toContain('Addresses');
});

test('it says so when the message has been deleted', async () => {
  const { slack } = shared;
  const turn = await slack.mention(`parse\n${LOG}`);
  const answer = await answerTo(turn);
  for (const message of slack.api.history) message.isDeleted = true;
  expect(await textOfAnswer(slack.click(answer, 'Addresses'))).toContain('it was deleted');
});
