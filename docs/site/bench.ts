// `npm run bench:playground` measures the first load, and how soon an edit shows its result.
import { availableParallelism, loadavg } from 'node:os';
import { join } from 'node:path';
import { gzipSync } from 'node:zlib';
import { DEFAULT_EDITION, DEFAULT_OPTIONS } from '@dotsugar/desugar';
import type { Page } from 'playwright-core';
import { serveSite } from '../../packages/cli/src/playground/server';
import { DOCS } from './build/pages';
import { launchChromium } from './chromium';
import { encodeLink } from './link';

const BUDGET = { bytes: 1_500_000, milliseconds: 80 };
const EDITS = 40;

/** Twenty lines, with three method values and one autoboxed call. */
function section(n: number): string {
  return `struct Meter${n} { readings: Vec<u32>, limit: u32 }

impl Meter${n} {
    fn scale(&self, raw: u32) -> u32 { raw * self.limit }
    fn admits(&self, level: &u32) -> bool { *level < self.limit }
    fn close(self: Box<Self>) -> usize { self.readings.len() }
}

fn survey${n}(meter: Meter${n}) -> usize {
    let mut kept = Vec::new();
    meter
        .readings
        .iter()
        .copied()
        .map(meter.scale)
        .filter(meter.admits)
        .for_each(kept.push);
    kept.len() + meter.close()
}

`;
}

const site = await serveSite(join(DOCS, '../dist/site'), [0]);
const browser = await launchChromium();
try {
  const context = await browser.newContext({ viewport: { width: 1440, height: 900 } });
  const requested = new Set<string>();
  context.on('request', (request) => requested.add(request.url()));
  const page = await context.newPage();
  const source = Array.from({ length: 25 }, (_, n) => section(n)).join('');
  await page.goto(
    `${site.origin}/playground.html${await encodeLink({ source, edition: DEFAULT_EDITION, options: DEFAULT_OPTIONS })}`,
  );
  await page.locator('#summary', { hasText: '100 sites' }).waitFor();

  let bytes = 0;
  for (const url of requested) bytes += gzipSync(await (await fetch(url)).arrayBuffer()).length;
  const [inside, outside] = [await timeEdits(page, 10, 'x'), await timeEdits(page, 1, 'y')];
  const at = (times: number[], share: number): number => times[Math.floor((times.length - 1) * share)] ?? NaN;
  const figures = (times: number[]): string =>
    `median ${at(times, 0.5).toFixed(0)} ms, 95th percentile ${at(times, 0.95).toFixed(0)} ms, worst ${at(times, 1).toFixed(0)} ms`;

  console.log(
    `Chromium ${browser.version()}, ${availableParallelism()} cores, load average ${loadavg()[0]?.toFixed(1)}`,
  );
  console.log(
    `First load: ${(bytes / 1e6).toFixed(2)} MB with gzip, in ${requested.size} requests (budget ${BUDGET.bytes / 1e6} MB)`,
  );
  console.log(
    `An edit to 500 lines with 100 sites, from the key to the painted result, over ${EDITS} edits:`,
  );
  console.log(`  in a function's body: ${figures(inside)} (budget ${BUDGET.milliseconds} ms at the 95th)`);
  console.log(`  outside any, which infers every body again: ${figures(outside)}`);
  if (bytes > BUDGET.bytes || at(inside, 0.95) > BUDGET.milliseconds) process.exitCode = 1;
} finally {
  await browser.close();
  site.close();
}

/** Types the letter into a comment at the end of the line. The shortest time comes first. */
async function timeEdits(page: Page, line: number, letter: string): Promise<number[]> {
  await page
    .locator('#input .cm-line')
    .nth(line - 1)
    .click();
  await page.keyboard.press('End');
  await page.keyboard.type(' // ');
  const times: number[] = [];
  for (let edit = 0; edit < EDITS; edit++) {
    await page.waitForTimeout(120);
    // A message that is posted from an animation frame arrives once that frame has been painted.
    await page.evaluate(`void (window.timed = new Promise((resolve) => {
      let start;
      addEventListener('keydown', (event) => (start = event.timeStamp), { once: true, capture: true });
      const output = document.querySelector('#output .cm-content');
      new MutationObserver((_, observer) => {
        if (!output.textContent.includes('// ${letter.repeat(edit + 1)}')) return;
        observer.disconnect();
        const { port1, port2 } = new MessageChannel();
        port1.onmessage = () => resolve(performance.now() - start);
        requestAnimationFrame(() => port2.postMessage(0));
      }).observe(output, { subtree: true, childList: true, characterData: true });
    }))`);
    await page.keyboard.press(letter);
    times.push(await page.evaluate<number>('window.timed'));
  }
  return times.sort((a, b) => a - b);
}
