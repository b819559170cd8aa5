import { defineCommand } from '../arguments/command';
import { EXIT, Failure } from '../failure';
import { installedPath } from '../install';
import { openInBrowser } from '../playground/browser';
import { serveSite } from '../playground/server';
import { print, printError } from '../streams';

/** A steady port lets the browser keep the last draft and the theme from one run to the next. */
const USUAL_PORT = 4615;

export const playground = defineCommand({
  name: 'playground',
  usage: '[--port N] [--no-open]',
  summary: 'Serve the playground and the manual on this machine',
  flags: {
    port: {
      type: 'number',
      describe: 'The port to listen on; 0 picks a free one',
      defaultDescription: `${USUAL_PORT}, or a free one`,
    },
    open: { type: 'boolean', default: true, describe: 'Open the page in a browser; --no-open does not' },
  },
  operands: { min: 0, max: 0, what: 'nothing' },
  examples: [['playground --port 0 --no-open', 'Serve on a free port, and only print the address']],
  async run({ flags: { port, open } }) {
    if (port !== undefined && !(Number.isInteger(port) && port >= 0 && port <= 65535)) {
      throw new Failure('usage', '`--port` must be a whole number from 0 to 65535');
    }
    const site = await serveSite(installedPath('dist/site'), port === undefined ? [USUAL_PORT, 0] : [port]);
    const stopped = new Promise((resolve) => process.once('SIGINT', resolve).once('SIGTERM', resolve));
    const address = `${site.origin}/playground.html`;
    print(`${address}\n`);
    printError('Serving the playground and the manual. Press Ctrl-C to stop.\n');
    if (open)
      openInBrowser(address, () => printError('Could not start a browser; open the address yourself.\n'));

    await stopped;
    site.close();
    return EXIT.success;
  },
});
