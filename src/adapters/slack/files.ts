import { proxyRouterOf } from '../../core/proxy.js';
import type { Services } from '../../core/services.js';
import type { Source } from '../../core/work/source.js';
import { download, downloadFailed } from '../chat/download.js';
import { slackApiOf } from './client.js';
import { explainSlackError } from './errors.js';
import { fileSchema, type SlackFile } from './message.js';

// files.slack.com, files-origin.slack.com, files.slack-gov.com or slack-files.com
export const SLACK_FILE_HOSTS = /^(?:files(?:-origin)?\.slack(?:-gov)?|slack-files(?:-gov)?)\.com$/;
const CANVAS_TYPE = 'application/vnd.slack-docs';
const SIGN_IN_PAGE = 'Slack sent its sign-in page, so SLACK_BOT_TOKEN is not valid or lacks the files:read scope';

export function slackFileSource(file: SlackFile, services: Services): Source {
  const name = file.name ?? 'the file';
  return { name, size: file.size, open: (signal) => open(name, file, services, signal) };
}

async function* open(
  name: string,
  stub: SlackFile,
  services: Services,
  signal: AbortSignal,
): AsyncGenerator<Uint8Array> {
  const file = stub.file_access === 'check_file_info' ? await lookUp(name, stub, services) : stub;
  if (file.is_external) throw downloadFailed(name, 'it is only a link to another service');
  if (file.mimetype === CANVAS_TYPE) throw downloadFailed(name, 'it is a canvas, so paste its text');
  if (!file.url_private) throw downloadFailed(name, 'Slack no longer offers it');
  const { SLACK_API_URL: apiUrl, SLACK_BOT_TOKEN: token } = services.settings;
  yield* download(
    {
      name,
      url: file.url_private,
      hosts: SLACK_FILE_HOSTS,
      apiUrl,
      fetch: services.use(proxyRouterOf).fetch,
      // The links of slack-files.com are signed, and it serves what users wrote.
      headersFor: ({ host }) => (host.startsWith('slack-files') ? undefined : { authorization: `Bearer ${token}` }),
      problemIn: (response) => (isSignInPage(response, file) ? SIGN_IN_PAGE : undefined),
    },
    signal,
  );
}

async function lookUp(name: string, { id }: SlackFile, services: Services): Promise<SlackFile> {
  const { client } = services.use(slackApiOf);
  const { file } = await client.files.info({ file: id }).catch((error) => {
    throw downloadFailed(name, explainSlackError(error));
  });
  return fileSchema.parse(file);
}

/** A refused download is a redirect to `/?redir=…`, or a page of HTML with status 200. */
function isSignInPage({ status, headers }: Response, { mimetype, size }: SlackFile): boolean {
  if (headers.get('location')?.includes('redir=')) return true;
  if (status !== 200 || !headers.get('content-type')?.startsWith('text/html')) return false;
  const length = headers.has('content-encoding') ? null : headers.get('content-length');
  return mimetype !== 'text/html' || (length !== null && Number(length) !== size);
}
