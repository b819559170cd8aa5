import { loadExamples } from '@dotsugar/corpus';
import { CATALOGUE, LANGUAGE_OPTIONS } from '@dotsugar/desugar';
import { desugar } from '@dotsugar/desugar/library';
import { describeInBrowser, useBrowser } from './browser';
import { clipboard, paste, shows, textOf } from './playground-page';

const PROGRAM = `struct Bar { base: u8 }
impl Bar {
    fn zoo(&self, val: u8) -> u8 { self.base + val }
    fn owned(self: Box<Self>) {}
}
fn make(bar: std::rc::Rc<Bar>) -> impl Fn(u8) -> u8 { bar.zoo }
fn main() { Bar { base: 1 }.owned() }
`;
const CONFLICT = CATALOGUE.ambiguous.example.source;

describeInBrowser('the playground', () => {
  const visit = useBrowser();

  async function open(source, options) {
    const page = await visit('/rfc/42/playground.html', options);
    await shows(page, '#output', 'Box::new(double)');
    if (source !== undefined) await paste(page, source);
    return page;
  }

  test('expands a paste, marks its sites, and offers the output', async () => {
    const page = await open(PROGRAM);
    await shows(page, '#output', 'move |val| bar.zoo(val)');
    const { code } = await desugar(PROGRAM);
    expect(await textOf(page, 'output')).toBe(code);

    await page.locator('#input .site').first().hover();
    expect(await page.locator('#output .lit').textContent()).toBe('move |val| bar.zoo(val)');
    await page.locator('#output .site-autobox').first().hover();
    await shows(page, '#input .lit', 'owned');

    await page.click('#show-diff');
    expect(await page.locator('.diff-removed').allTextContents()).toEqual(PROGRAM.split('\n').slice(5, 7));
    await page.click('#copy-output');
    await shows(page, '#copy-output', 'Copied');
    expect(await clipboard(page)).toBe(code);
    const link = new URL(await page.getAttribute('#rust-playground', 'href'));
    expect([link.host, link.searchParams.get('code')]).toEqual(['play.rust-lang.org', code]);
  });

  test('says why, for a site in either pane and for a field', async () => {
    const page = await open(PROGRAM);
    await page.locator('#input .site', { hasText: 'bar.zoo' }).click();
    await shows(page, '#why', 'zoo is a method value');
    expect(await page.innerText('#why')).toMatch(
      /Rc<Bar>\s+autoderef\s+Bar\s+method\s+fn zoo.*3:8[^]*move: it is returned/,
    );

    await page
      .locator('#output .generated', { hasText: 'Box::new' })
      .first()
      .click({ position: { x: 12, y: 6 } });
    await shows(page, '#why', 'owned is a call that boxes its receiver');
    await page.locator('#input .tok-keyword', { hasText: 'self' }).nth(1).click();
    await shows(page, '#why', 'base is a field');
  });

  test.each([
    [0, '|n| stage.run(n)'],
    [1, '(stage.run)('],
  ])('applies fix %i of a conflict in one click', async (index, expected) => {
    const page = await open(CONFLICT);
    await shows(page, '#input .cm-lintRange-warning', 'run');
    expect(await page.getAttribute('#problems a', 'href')).toBe('diagnostics.html#ambiguous');
    await page.locator('#problems .fix').nth(index).click();
    await shows(page, '#output', expected);
    await shows(page, '#problems', 'No problems');
  });

  test('says that the command line can settle an unresolved site', async () => {
    const page = await open(CATALOGUE.unresolved.example.source);
    await shows(page, '#problems', 'the command line can settle');
    expect(await page.isVisible('#stale')).toBe(false);
  });

  test('has a control for every value of every option, and obeys them', async () => {
    const page = await open(CONFLICT);
    for (const [name, { values }] of Object.entries(LANGUAGE_OPTIONS)) {
      const controls = page.locator(`#options :is(input[name=${name}], select[name=${name}] option)`);
      expect(await controls.evaluateAll((all) => all.map(({ value }) => value))).toEqual(Object.keys(values));
    }
    await page.selectOption('[name=conflicts]', 'strict');
    await page.locator('#problems .problem.error').waitFor();
  });

  test('opens each example of the corpus with its options, and Back returns to the work', async () => {
    const page = await open(PROGRAM);
    const examples = loadExamples();
    expect(examples.length).toBeGreaterThan(5);
    for (const [index, { name, source, edition, options }] of examples.entries()) {
      const { code, sites } = await desugar(source, { ...options, edition });
      await page.selectOption('#examples', name);
      await shows(page, '#description', examples[index].description.replaceAll('`', ''));
      await page.locator(`#output-pane[data-state=${code === null ? 'none' : 'current'}]`).waitFor();
      expect([name, await page.textContent('#summary')]).toEqual([
        name,
        expect.stringMatching(`^${sites.length} site`),
      ]);
      if (index > 0) continue;
      await page.waitForTimeout(700);
      await page.goBack();
      await shows(page, '#output', 'move |val| bar.zoo(val)');
    }
  });

  test('shares the code and the options in a link', async () => {
    const page = await open('fn f(v: Vec<u8>) { true.then(v.len(...)); } // 📏');
    await page.locator('#options').getByLabel('ellipsis').check();
    await page.selectOption('[name=edition]', '2018');
    await page.click('#share');
    await shows(page, '#share', 'Copied');
    const link = await clipboard(page);
    expect(link).toMatch(/playground\.html#v1\./);

    const other = await visit(link.replace('/rfc/42', ''));
    await shows(other, '#output', 'true.then(|| v.len()); } // 📏');
    expect(await other.inputValue('[name=edition]')).toBe('2018');
  });

  test('keeps work across a reload, however soon, and a visit without the link', async () => {
    const page = await open(PROGRAM);
    await page.keyboard.type('// last words');
    await page.reload();
    await shows(page, '#output', '// last words');
    await page.goto(page.url().replace(/#.*/, ''));
    await shows(page, '#output', '// last words');
    await page.waitForURL(/#v1\./);
  });

  test('keeps the last good output of half-typed code, marked as stale, and not to be used', async () => {
    const page = await open(PROGRAM);
    await shows(page, '#output', 'bar.zoo(val)');
    await page.keyboard.type('fn more');
    await shows(page, '#output', 'fn more');
    await page.keyboard.type('(');
    await page.locator('#stale').waitFor();
    expect(await page.textContent('#output')).toContain('bar.zoo(val)');
    const run = await page.getAttribute('#rust-playground', 'href');
    expect([await page.isEnabled('#copy-output'), run]).toEqual([false, null]);
    await page.locator('#output .cm-content').press('ControlOrMeta+a');
    await page.keyboard.press('ControlOrMeta+c');
    expect(await clipboard(page)).toBe(PROGRAM);
    await page.locator('#input .cm-content').focus();
    await page.keyboard.type(') {}');
    await page.locator('#stale').waitFor({ state: 'hidden' });

    await paste(page, PROGRAM);
    await page.locator('#output', { hasText: 'fn more' }).waitFor({ state: 'detached' });
    await paste(page, PROGRAM.replace('{ bar.zoo', '{ let half @ = bar.zoo'));
    await shows(page, '#problems', 'does not parse');
    expect([await page.isVisible('#stale'), await page.textContent('#output')]).toEqual([
      true,
      expect.stringContaining('{ move |val|'),
    ]);
  });

  test('reports a damaged link, and stays usable', async () => {
    const page = await visit('/playground.html#v1.eJyrVirOLy1KTlWy');
    await shows(page, '#notice', 'damaged');
    await paste(page, PROGRAM);
    await shows(page, '#output', 'bar.zoo(val)');
    expect(await page.isVisible('#notice')).toBe(false);
  });

  test('keeps pasted markup as text', async () => {
    const markup = '"<script>document.title=1</script><img src=x>"';
    const page = await open(
      `fn f() { true.then(${markup}.len); }\n${CONFLICT.replace('stage.run', `(${markup}, stage).1.run`)}`,
    );
    await shows(page, '#problems .fix', markup);
    await page.click('#show-diff');
    await shows(page, '.diff-removed', markup);
    expect(await page.locator('body script, body img[src]').count()).toBe(0);
  });

  test('takes a huge paste, and scrolls the panes together', async () => {
    const page = await open(
      `${`fn f(v: Vec<u8>) { true.then(v.len); }\n${'// and so on\n'.repeat(49)}`.repeat(2000)}// the end`,
    );
    await shows(page, '#summary', '2,000 sites');
    await shows(page, '#output', '// the end');
    await page.locator('#output .cm-scroller').evaluate((scroller) => scroller.scrollTo(0, 21 * 5000));
    await shows(page, '#input .cm-gutterElement', /^5005$/);
    expect(await page.locator('#input .cm-line').count()).toBeLessThan(500);
  });

  test('replaces a worker that is stuck', async () => {
    const hang = `addEventListener('message', ({ data }) => { while (data.program?.source.includes('hang')); });`;
    const prepare = (context) =>
      context.route('**/worker.js', async (route) =>
        route.fulfill({ contentType: 'text/javascript', body: hang + (await (await route.fetch()).text()) }),
      );
    const page = await open('// hang', { prepare });
    await shows(page, '#notice', 'restarted');
    await paste(page, PROGRAM);
    await shows(page, '#output', 'bar.zoo(val)');
    expect(await page.isVisible('#notice')).toBe(false);

    await page.keyboard.type('// hang');
    await page.locator('#output-pane[data-state=slow]').waitFor();
    expect([
      await page.isEnabled('#copy-output'),
      await page.getAttribute('#rust-playground', 'href'),
    ]).toEqual([false, null]);
  });

  test('can be used by keyboard alone', async () => {
    const page = await open(`${CONFLICT}fn f(v: Vec<u8>) { true.then(v.len); }\n`);
    await shows(page, '#output', '|| v.len()');
    await page.keyboard.press('ControlOrMeta+.');
    await shows(page, '#why', 'len is a method value');
    for (let tabs = 0; tabs < 14 && !(await page.locator('#problems .fix:focus').count()); tabs++)
      await page.keyboard.press('Tab');
    await page.keyboard.press('Enter');
    await shows(page, '#output', '|n| stage.run(n)');
    expect(await page.locator('#input .cm-focused').count()).toBe(1);
  });

  test('fits a phone, as the manual does', async () => {
    const page = await open(CONFLICT, {
      viewport: { width: 360, height: 740 },
      isMobile: true,
      hasTouch: true,
    });
    await page.tap('#show-options');
    await page.locator('#options').getByLabel('placeholder').tap();
    await page.locator('#problems .fix').first().tap();
    await shows(page, '#output', '|n| stage.run(n)');
    const [input, output] = [
      await page.locator('#input').boundingBox(),
      await page.locator('#output').boundingBox(),
    ];
    expect([input.width, output.width, output.y > input.y + input.height]).toEqual([360, 360, true]);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
    await page.goto(new URL('method-values.html', page.url()).href);
    expect(await page.evaluate('document.documentElement.scrollWidth')).toBe(360);
  });

  test('follows the system theme until one is chosen', async () => {
    const page = await open(undefined, { colorScheme: 'dark' });
    const background = () => page.evaluate('getComputedStyle(document.body).backgroundColor');
    const dark = await background();
    await page.click('#theme');
    await page.reload();
    expect([dark, await background()]).toEqual(['rgb(23, 23, 27)', 'rgb(255, 254, 252)']);
  });

  test("is reached from an example that the manual's search finds", async () => {
    const page = await visit('/rfc/42/index.html');
    await page.keyboard.press('/');
    await page.keyboard.type('opting in');
    await page.click('#results a:has-text("Opting in to autobox")');
    await page.locator('.example', { hasText: '--autobox annotated' }).getByRole('link').click();
    await shows(page, '#output', 'Box::new(Jar).seal()');
    expect(await page.inputValue('[name=autobox]')).toBe('annotated');
  });
});
