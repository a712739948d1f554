import { limitChecker } from '../stand-in.js';

/** The limits of Slack's that a message breaks, one line each. */
export function problemsIn({ text, blocks = [] }, maxText = 40_000) {
  const { found, max } = limitChecker();
  max('text', text, maxText);
  max('blocks', blocks, 50);
  for (const block of blocks) {
    const elements = block.elements ?? [];
    const texts = [block.text, ...(block.fields ?? []), ...(block.type === 'context' ? elements : [])].filter(Boolean);
    max(`${block.type} elements`, elements, block.type === 'context' ? 10 : 25);
    for (const object of texts) max(`${block.type} text`, object.text, block.type === 'header' ? 150 : 3000);
    if (texts.some((object) => object.text === '')) found.push(`empty text in ${block.type}`);
    if (block.type === 'section' && texts.length === 0) found.push('section without text or fields');
    const buttons = elements.filter(({ type }) => type === 'button');
    for (const button of buttons) {
      max('button text', button.text.text, 75);
      max('button value', button.value, 2000);
      max('action_id', button.action_id, 255);
    }
    if (new Set(buttons.map((button) => button.action_id)).size < buttons.length) found.push('action_id used twice');
  }
  return found;
}

export function problemsInView({ title, submit, private_metadata, blocks }) {
  const { found, max } = limitChecker();
  max('title', title.text, 24);
  max('private_metadata', private_metadata, 3000);
  max('blocks', blocks, 100);
  if (blocks.some(({ type }) => type === 'input') && !submit) found.push('inputs without a submit button');
  return found;
}
