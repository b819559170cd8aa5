// What the playground's tests do with its page.
import { encodeLink } from '../site/link';
import { WELCOME } from '../site/playground/welcome';

export const shows = (page, selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
export const textOf = async (page, pane) =>
  (await page.locator(`#${pane} .cm-line`).allTextContents()).join('\n');
export const clipboard = (page) => page.evaluate('navigator.clipboard.readText()');

export async function paste(page, text) {
  await page.evaluate((pasted) => navigator.clipboard.writeText(pasted), text);
  await page.locator('#input .cm-content').focus();
  await page.keyboard.press('ControlOrMeta+a');
  await page.keyboard.press('ControlOrMeta+v');
}

/** The address of the first program, with these changes. */
export async function addressOf(changes) {
  return `/playground.html${await encodeLink({ ...WELCOME, ...changes })}`;
}
