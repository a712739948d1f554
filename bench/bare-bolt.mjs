// The peer in the load benchmark: a Bolt app that only acknowledges and echoes.
import { App, LogLevel } from '@slack/bolt';

const { SLACK_BOT_TOKEN: token, SLACK_APP_TOKEN: appToken, SLACK_API_URL: slackApiUrl } = process.env;
const app = new App({ token, appToken, socketMode: true, logLevel: LogLevel.ERROR, clientOptions: { slackApiUrl } });
app.command('/net', async ({ ack, command, respond }) => {
  await ack();
  await respond(command.text);
});
await app.start();
