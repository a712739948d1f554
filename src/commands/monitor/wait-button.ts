import { type Button, button } from '../../core/bot/reply.js';
import { maskUrl } from '../../core/web/http/mask.js';
import { withoutLogin } from './login.js';

// A space, a quote or a backtick would split or change the word when the button is clicked.
const PLAIN_WORD = /^[^\s"'`“”„‟‘’‚‛]+$/;

/** A button that starts a monitor with these options. There is none for a command line that holds a token. */
export function waitButtons(label: string, options: readonly string[], argv: readonly string[]): Button[] {
  const words = argv.filter((word) => word !== '--fresh').map(withoutLogin);
  const isUsable = words.every((word) => PLAIN_WORD.test(word) && maskUrl(word) === word);
  return isUsable ? [button(label, 'monitor', ...options, ...words)] : [];
}
