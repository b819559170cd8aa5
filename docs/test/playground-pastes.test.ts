// What a newcomer pastes, and what an RFC's author compares.
import { execFileSync } from 'node:child_process';
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CATALOGUE, DEFAULT_OPTIONS } from '@dotsugar/desugar';
import { dotsugar, folderWith } from '../../packages/cli/test/dotsugar';
import { DOCS } from '../site/build/pages';
import { describeInBrowser, useBrowser } from './browser';
import { addressOf, clipboard, paste, shows, textOf } from './playground-page';

const FENCE = '```';

/** Builds and runs what the link to the Rust Playground holds. */
async function runLinked(page) {
  const { searchParams } = new URL(await page.getAttribute('#rust-playground', 'href'));
  const cwd = folderWith();
  const flags = ['-', '-o', 'main', '-Dwarnings', '--edition', searchParams.get('edition')];
  execFileSync('rustc', flags, { cwd, input: searchParams.get('code') });
  return String(execFileSync(join(cwd, 'main')));
}

describeInBrowser('the playground', () => {
  const visit = useBrowser();

  async function open(changes, options) {
    const page = await visit(await addressOf(changes), options);
    await shows(page, '#summary', 'site');
    return page;
  }

  test('expands snippets in place, and runs them inside a `main`', async () => {
    const page = await open({ source: 'Some(3).map(2u32.pow)' });
    expect(await textOf(page, 'output')).toBe('Some(3).map(|exp| 2u32.pow(exp))');
    expect(await runLinked(page)).toBe('Some(8)\n');

    await paste(
      page,
      'let n: u8 = "4".parse()?;\nstruct Jar(u8);\nimpl Jar { fn open(self: Box<Self>) -> u8 { self.0 } }\nprintln!("{}", Jar(n).open());',
    );
    await shows(page, '#output', 'Box::new(Jar(n)).open()');
    expect(await textOf(page, 'output')).not.toContain('main');
    expect(await runLinked(page)).toBe('4\n');
  });

  test('takes the fence off a paste, and leaves one in a link or a string', async () => {
    const source = `${FENCE}\nlet stored = 1;\n${FENCE}`;
    const page = await open({ source });
    expect(await textOf(page, 'input')).toBe(source);
    await paste(
      page,
      `Doesn't this work?\n\n> ${FENCE}rust,no_run\n> # let v = [1];\n> true.then(v.len);\n> ${FENCE}\n`,
    );
    await shows(page, '#output', '|| v.len()');
    expect(await textOf(page, 'input')).toBe("// Doesn't this work?\n\nlet v = [1];\ntrue.then(v.len);\n");

    await paste(page, '`true.then("a".len)`');
    await shows(page, '#output', '|| "a".len()');

    await paste(page, '> let v = [1];\n>\n> true.then(v.is_empty)');
    await shows(page, '#output', '|| v.is_empty()');

    const literal = `let text = r#"\n${FENCE}\nb\n${FENCE}"#;\ntrue.then(text.len)`;
    await paste(page, literal);
    await shows(page, '#output', '|| text.len()');
    expect(await textOf(page, 'input')).toBe(literal);
  });

  test('says what is not defined, what it would become, and adds definitions that run', async () => {
    const page = await open({ source: 'foo.map(bar.zoo)' });
    expect(await page.innerText('#problems .problem')).toMatch(
      /bar is not defined[^]*becomes \|…\| bar\.zoo\(…\)/,
    );
    expect(await page.getAttribute('#output .cm-line', 'data-hint')).toContain('|…| bar.zoo(…)');

    await page.click('text=Add definitions');
    await shows(page, '#output', 'foo.map(|val| bar.zoo(val))');
    await shows(page, '#problems', 'No problems');
    expect(await runLinked(page)).toBe('Some(1)\n');
    await page.keyboard.press('ControlOrMeta+z');
    await shows(page, '#problems', 'is not defined');
    expect(await textOf(page, 'input')).toBe('foo.map(bar.zoo)');

    await paste(page, 'struct Meter;\nSome(2).map(Meter.read)');
    await shows(page, '#problems', 'was found for Meter');
    await page.click('text=Add definitions');
    await shows(page, '#output', 'Meter.read(val)');

    await paste(page, 'foo.map(bar::zoo)');
    await shows(page, '#problems', 'if bar is a variable');
    await page.click('text=Add definitions');
    await page.click('text=Choose syntax: path');
    await shows(page, '#output', 'foo.map(|val| bar.zoo(val))');
  });

  test("shows a short paste that does not parse, and not the last program's output", async () => {
    const page = await open({ source: 'Some(3).map(2u32.pow)' });
    await paste(page, '.filter(bar.zoo)');
    await shows(page, '#problems', 'does not parse');
    expect([await textOf(page, 'output'), await page.isVisible('#stale')]).toEqual([
      '.filter(bar.zoo)',
      false,
    ]);
  });

  test('offers a similar name, and is silent about no dot of another crate', async () => {
    const page = await open({ source: 'let v = vec![1];\ntrue.then(v.is_emtpy)' });
    await page.click('#problems .fix:has-text("similar name")');
    await shows(page, '#output', '|| v.is_empty()');

    await paste(page, 'fn f(client: web::Client) { let get = client.fetch_page; client.close(); }');
    await shows(page, '#problems .problem', 'cannot tell whether fetch_page');
    await page.click('#problems summary:has-text("close")');
    await shows(page, '#problems details .problem', 'whether close');

    await paste(page, 'fn f(client: web::Client) { client.connect(); }');
    await shows(page, '#problems summary', 'connect');
    expect(await page.innerText('#problems')).not.toContain('No problems');
  });

  test('compares two sets of options, and keeps both in the link', async () => {
    const page = await open({});
    expect(await page.isVisible('#output-b')).toBe(false);
    await page.click('#compare');
    await shows(page, '#output-b', 'Box::new(double)');
    await shows(page, '#differences', 'No difference');
    await page.selectOption('#options-b [name=capture]', 'move');
    await shows(page, '#differences', '1 line differs');
    await page.click('#share');
    await shows(page, '#share', 'Copied');

    const other = await visit(await clipboard(page));
    await shows(other, '#output-b .differing-line', 'map(move |n|');
    const marked = (pane) => other.locator(`#${pane} .differing`).allTextContents();
    expect([await marked('output'), (await marked('output-b')).join('')]).toEqual([[], 'move move ']);
    expect(await other.locator('.own-options').allTextContents()).toEqual([
      'capture: inferred',
      'capture: move',
    ]);
    const [left, right] = [
      await other.locator('#output').boundingBox(),
      await other.locator('#output-b').boundingBox(),
    ];
    expect([right.y, right.x > left.x]).toEqual([left.y, true]);
    await other.locator('#output-b .differing-line .site').first().click();
    await shows(other, '#why', 'the capture option move is set');

    await other.selectOption('#options-b [name=autobox]', 'off');
    await shows(other, '#no-output-b', 'Line 19: cannot autobox');
    await shows(other, '#output .differing-line', 'retire');
    expect([await other.innerText('#problems .side'), await other.isEnabled('#copy-output-b')]).toEqual([
      'B',
      false,
    ]);

    await other.click('#compare');
    await shows(other, '#problems', 'No problems');
    expect([
      await other.isVisible('#output-b'),
      await other.locator('#output .differing-line').count(),
    ]).toEqual([false, 0]);
  });

  test('lists errors before warnings', async () => {
    const page = await open({ source: 'let mut v = vec![1];\nlet _n = v.len;\nv.clear;' });
    expect(await page.locator('#problems .problem b').allTextContents()).toEqual(['error', 'warning']);
  });

  test('names its own controls in advice, and never a flag', async () => {
    const [jar, size] = [
      'struct Jar; impl Jar { fn a(self: Box<Self>) {} fn b(self: std::rc::Rc<Self>) {} }\nJar.a(); Jar.b();',
      'struct S { n: u8 } impl S { fn n(&self) -> u8 { self.n } }\ntrue.then(S { n: 1 }.n);',
    ];
    const copied =
      '#[derive(Clone, Copy)] struct C; impl C { fn up(&mut self) {} }\nlet mut c = C; true.then(c.up); drop(c);';
    const source = [jar, size, copied, 'true.then("a".len(...));', CATALOGUE.unresolved.example.source].join(
      '\n',
    );
    const compared = {
      edition: '2024',
      options: { ...DEFAULT_OPTIONS, autobox: 'off', conflicts: 'strict', capture: 'move' },
    };
    const page = await open({ source, compared });
    const said = await page.innerText('#problems');
    for (const name of ['autobox', 'pointers', 'conflicts', 'capture', 'syntax'])
      expect(said).toContain(`the ${name} option`);
    expect(said).not.toMatch(/--\w|package\.metadata/);

    await page.click('#problems .fix:has-text("Choose pointers")');
    expect(
      await page.locator('[name=pointers]:checked').evaluateAll((all) => all.map(({ value }) => value)),
    ).toEqual(['box', 'rc', 'box']);
  });

  test('resizes its panes by pointer and by key', async () => {
    const page = await open({});
    const sizeOf = (id) => page.locator(id).boundingBox();
    const before = await sizeOf('#input-pane');
    await page.mouse.move(before.width, before.y + 100);
    await page.mouse.down();
    await page.mouse.move(before.width - 200, before.y + 100);
    await page.mouse.up();
    await page.getByRole('separator', { name: 'the code and the panels' }).press('ArrowUp');
    const after = await sizeOf('#input-pane');
    expect(before.width - after.width).toBeCloseTo(200, -0.5);
    expect(before.height - after.height).toBeCloseTo(32, -0.5);
    await page.getByRole('separator', { name: 'the input and the output' }).dblclick();
    expect((await sizeOf('#input-pane')).width).toBe(before.width);
  });

  // The released version wrote these links and their expansions. They must never be regenerated.
  const released = JSON.parse(readFileSync(join(DOCS, 'test/released-links.json'), 'utf8'));

  test('opens the links of the released version as that did', async () => {
    const page = await open({});
    for (const { hash, settings, code } of released) {
      await page.evaluate((next) => (location.hash = next), hash);
      await shows(page, '#output', code.trim().split('\n').at(-1));
      expect([await textOf(page, 'output'), await page.isVisible('#output-b')]).toEqual([code, false]);
      const chosen = await page.locator('#options').evaluate((form) => [...new FormData(form)].map(String));
      const expected = Object.entries({ ...settings, capture: 'inferred' }).flatMap(([name, value]) =>
        [value].flat().map((each) => `${name},${each}`),
      );
      expect(chosen.sort()).toEqual(expected.sort());
    }
  });

  test("the survey's page shows a closure as it would read with the sugar", async () => {
    const cwd = folderWith({ 'lib.rs': 'pub fn f(v: &[u8]) { Some(1).map(|i| {\n v.get(i)\n }); }' });
    writeFileSync(
      join(cwd, 'survey.html'),
      dotsugar(['survey', 'lib.rs', '--format', 'html'], { cwd }).stdout,
    );
    const page = await visit('/index.html', {
      prepare: (context) =>
        context.route('**/index.html', (route) => route.fulfill({ path: join(cwd, 'survey.html') })),
    });
    await page.click('summary:has(+ .sources .sugared)');
    expect(await page.locator('.sugared:visible code').innerText()).toBe(
      'pub fn f(v: &[u8]) { Some(1).map(v.get); }',
    );
  });
});
