// `dotsugar lsp` with the real rust-analyzer, as the text changes: by a refactoring, by typing, and on disk.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { installedPath } from '../src/install';
import { folderWith, run } from './dotsugar';
import { CLOSED, CRLF, LIB, startOurs, stopCleanly, withAnalyzer } from './lsp/servers';
import { applyEdits, offsetIn, positionIn } from './lsp/side';
import { textsOf } from './lsp/twins';

const GENERATED = /\|val\||(?<!from)\(val\)|recv|Box::new|\|by\||\|arg\|/;

let ours, sugared;

/** Checks each variant of the crate as a package of one workspace, which is much quicker than one by one. */
function expectEachToBuild(variants) {
  const folder = folderWith({
    'Cargo.toml': '[workspace]\nresolver = "2"\nmembers = ["*/"]\nexclude = ["target"]\n',
  });
  const write = (path, text) => {
    mkdirSync(dirname(join(folder, path)), { recursive: true });
    writeFileSync(join(folder, path), text);
  };
  const distinct = [...new Map(variants.map((changed) => [JSON.stringify(changed), changed])).values()];
  for (const path of ['maker/Cargo.toml', 'maker/src/lib.rs']) write(path, sugared[path]);
  for (const [index, changed] of distinct.entries()) {
    const manifest = sugared['Cargo.toml']
      .replace('shop', `v${index}`)
      .replace('"maker"', '"../maker"')
      .replace('[workspace]', '');
    for (const [path, text] of Object.entries({ ...sugared, ...changed, 'Cargo.toml': manifest }))
      if (!path.startsWith('maker/')) write(`v${index}/${path}`, text);
  }
  const check = ['check', '--quiet', '--tests', '--keep-going', '--message-format=short'];
  const { status, stderr } = run(process.execPath, [installedPath('dist/cargo-dotsugar.js'), ...check], {
    cwd: folder,
  });
  expect(stderr.split('\n').filter((line) => line.includes('error'))).toEqual([]);
  expect(status).toBe(0);
}

async function actionsAt(params) {
  const listed = await ours.ask('textDocument/codeAction', { ...params, context: { diagnostics: [] } });
  const resolved = await Promise.all(listed.map((action) => ours.ask('codeAction/resolve', action)));
  return Object.fromEntries(resolved.map(({ title, edit }) => [title, edit]));
}

const textAt = (text, { start, end }) => text.slice(offsetIn(text, start), offsetIn(text, end));
const published = (path, test) =>
  ours.until('textDocument/publishDiagnostics', test, ({ uri }) => uri === ours.uriOf(path));
async function untilShown(path, expected) {
  while (!(await ours.shown(path).catch(() => '')).includes(expected)) await delay(50);
}

withAnalyzer('with rust-analyzer', () => {
  beforeAll(async () => {
    ours = await startOurs();
    sugared = textsOf(ours.files);
  });
  afterAll(() => stopCleanly(ours));

  test('every rename and code action leaves a crate that builds, and no generated text', async () => {
    const variants = [];
    for (const place of [
      'value',
      'autobox',
      'qualified',
      'trait',
      'receiver',
      'moved',
      'meter',
      'bound',
      'Bar',
    ]) {
      const newName = place === 'receiver' ? 'val' : 'Renamed';
      variants.push(ours.applied(await ours.ask('textDocument/rename', { ...ours.at(place), newName })));
    }
    const wanted = [
      [['once'], 'Inline variable', 'foo.map(make(1).zoo).unwrap_or(0)'],
      [['größe'], 'Insert explicit type `Option<u32>`', 'let größe: Option<u32> = ("é😀", foo.map(bar.zoo)'],
      [['receiver', 'value end'], 'Extract into variable', 'let f = bar.zoo;'],
      [['let größe', 'last'], 'Extract into function', /fn fun_name[^]*foo.map\(make\(1\).zoo\)/],
      [['call'], 'Inline `closed::unopened`', 'first.or(foo.map(bar.zoo).map('],
      [['closure'], 'Use a method value', 'let first = foo.map(bar.zoo);'],
      [['wide'], 'Inline variable', 'foo.map(bar.zoo), bar.size).2,\r\n'],
    ];
    for (const [places, title, expected] of wanted) {
      const actions = await actionsAt(ours.from(...places));
      expect(Object.keys(actions)).toContain(title);
      variants.push(ours.applied(actions[title]));
      expect(Object.values(variants.at(-1)).join()).toMatch(expected);
    }
    const moved = await ours.ask('experimental/moveItem', { ...ours.from('let größe'), direction: 'Down' });
    variants.push({ [LIB]: applyEdits(sugared[LIB], moved) });
    expect(variants.at(-1)[LIB]).toMatch(/let once = foo.map\(make\(1\).zoo\);\s+let größe/);
    const query = '$a.map($f) ==>> $a.or(None).map($f)';
    variants.push(
      ours.applied(
        await ours.ask('experimental/ssr', {
          ...ours.at('after'),
          query,
          parseOnly: false,
          selections: [ours.from('let größe', 'last').range],
        }),
      ),
    );
    expect(variants.at(-1)[LIB]).toContain('foo.or(None).map(make(1).zoo)');
    for (const changed of variants) expect(Object.values(changed).join()).not.toMatch(GENERATED);

    // All that is offered on a method value, which includes writing it out.
    for (const place of ['value', 'bound value', 'moved', 'qualified', 'placeholder', 'read', 'crlf box']) {
      const {
        'Write the closure out': closure,
        'Write the box out': box,
        ...rest
      } = await actionsAt(ours.from(place));
      expect(Object.values(ours.applied(closure ?? box)).join()).toMatch(GENERATED);
      const others = Object.values(rest).map((edit) => ours.applied(edit));
      for (const changed of others) expect(Object.values(changed).join()).not.toMatch(GENERATED);
      variants.push(ours.applied(closure ?? box), ...others);
    }
    expectEachToBuild(variants);
  });

  test.each([
    ['zoo', 'size', /`size` would then mean a field at .*\.rs:\d+/],
    ['size', 'zoo', /`zoo` would then mean a field/],
    ['owned', 'scale', /`scale` would then mean another method/],
  ])('a rename of %s to %s, which would undo a site, is refused', async (place, newName, message) => {
    await expect(ours.ask('textDocument/rename', { ...ours.at(place), newName })).rejects.toThrow(message);
  });

  describe('as the user types', () => {
    afterAll(() => ours.change(LIB, { text: sugared[LIB] }));
    /** Puts code in place of the comment in `from_macro`. Gives the position of its `‸`. */
    function type(code) {
      const text = sugared[LIB].replace('// More here.', () => code);
      const version = ours.change(LIB, { text: text.replace('‸', '') });
      const position = positionIn(text, text.indexOf('‸'));
      return { version, text: text.replace('‸', ''), at: { ...ours.document(LIB), position } };
    }
    const labelsAt = async (at) =>
      (await ours.ask('textDocument/completion', at)).items.map(({ label }) => label);

    test.each([
      'let z = foo.map(make(7).zoo).unwrap().‸',
      'let z = \n let y = foo.map(make(7).zoo);\n y.unwrap().‸',
      'let y = foo.map(make(7).zoo);\n drop(y.unwrap().‸',
      'let y = foo.map(make(7).zoo);\n if true {\n y.unwrap().‸',
      'let s = "open;\n let y = foo.map(make(7).zoo);\n y.unwrap().‸',
    ])('the sites stand in %j', async (code) => {
      const { at } = type(code);
      if (!code.includes('"')) expect((await labelsAt(at)).join()).toContain('count_ones');
      await ours.ask('textDocument/foldingRange', ours.document(LIB));
      expect(await ours.shown(LIB)).toMatch(/\|arg\| meter.read\(arg\)[^]*recv.zoo\(val\)[^]*fn plain/);
    });

    test('a site that is typed letter by letter gives its type to the completion after it', async () => {
      const code = 'let z = foo.map(make(7).zoo).unwrap().';
      for (let length = 1; length < code.length; length++) type(`${code.slice(0, length)}‸`);
      await ours.ask('textDocument/foldingRange', ours.document(LIB));
      expect((await labelsAt(type(`${code}‸`).at)).join()).toContain('count_ones');
    });

    test("rustc's site is lost while it is a call, and is back when that is undone", async () => {
      ours.change(LIB, { text: sugared[LIB].replace('meter.read', 'meter.read(1)') });
      expect(await ours.shown(LIB)).toContain('foo.map(meter.read(1))');
      ours.change(LIB, { text: `\n${sugared[LIB].replaceAll(/meter\b(?!!)/g, 'gauge')}` });
      expect(await ours.shown(LIB)).toContain('|arg| gauge.read(arg)');
    });

    test("rustc's site stands after a rename of its method", async () => {
      ours.change(LIB, { text: sugared[LIB] });
      const edit = await ours.ask('textDocument/rename', { ...ours.at('scale'), newName: 'times' });
      ours.change(LIB, { text: ours.applied(edit)[LIB] });
      await untilShown(LIB, 'same!(foo.map(|arg| bar.times(arg)))');
    });

    test('a new field takes the sites of its name, in files that are not open too', async () => {
      ours.change(LIB, {
        text: sugared[LIB].replace('pub size: u32,', 'pub size: u32, pub zoo: fn(u8) -> u32,'),
      });
      await ours.ask('textDocument/references', { ...ours.at('Bar'), context: { includeDeclaration: true } });
      await untilShown(CLOSED, 'foo.map(bar.zoo)');
    });

    test('a completion after a site is resolved with its import', async () => {
      const { at, text } = type('let z = (foo.map(make(7).zoo), BinaryHea‸);');
      const { items } = await ours.ask('textDocument/completion', at);
      const { textEdit, additionalTextEdits } = await ours.ask(
        'completionItem/resolve',
        items.find(({ label }) => label.startsWith('BinaryHeap')),
      );
      const edits = [
        { range: textEdit.replace, newText: textEdit.newText, insertTextFormat: 2 },
        ...additionalTextEdits,
      ];
      expect(applyEdits(text, edits)).toMatch(
        /use std::collections::BinaryHeap;[^]*make\(7\).zoo\), BinaryHeap/,
      );
    });

    test('a file that is closed without saving is again as it is on disk', async () => {
      ours.change(CRLF, { text: '' });
      expect(await ours.shown(CRLF)).toBe('');
      ours.notify('textDocument/didClose', ours.document(CRLF));
      await untilShown(CRLF, '|val| bar.zoo(val)');
    });

    test('a postfix completion writes the sugar again', async () => {
      const { at, text } = type('foo.map(make(7).zoo).le‸');
      const { textEdit, additionalTextEdits } = (await ours.ask('textDocument/completion', at)).items.find(
        ({ label }) => label === 'let',
      );
      const edits = [
        { range: textEdit.replace, newText: textEdit.newText, insertTextFormat: 2 },
        ...additionalTextEdits,
      ];
      expect(applyEdits(text, edits)).toContain('let  = foo.map(make(7).zoo);');
    });

    test("our diagnostics come with their fixes, and rust-analyzer's own are mapped", async () => {
      const { version, text, at } = type(
        'let n: usize = "é".‸len; let pair = (foo.map(make(7).zoo), make(1, 2));',
      );
      const { diagnostics } = await published(
        LIB,
        (params) => params.version === version && params.diagnostics.length > 1,
      );
      expect(
        diagnostics.map(({ source, code, range }) => [source, code, textAt(text, range)]).sort(),
      ).toEqual([
        ['dotsugar', 'not-called', 'len'],
        ['rust-analyzer', 'E0107', '2)'],
      ]);
      const actions = await actionsAt({ ...at, range: { start: at.position, end: at.position } });
      const fixed = Object.values(actions).map((edit) => ours.applied(edit, { [LIB]: text })[LIB]);
      expect(fixed[0]).toContain('"é".len();');
    });

    test('formatting keeps the sugar', async () => {
      const { text } = type('let   z=foo.map( make(7).zoo(...) );');
      const edits = await ours.ask('textDocument/formatting', {
        ...ours.document(LIB),
        options: { tabSize: 4, insertSpaces: true },
      });
      expect(applyEdits(text, edits)).toContain('\n    let z = foo.map(make(7).zoo(...));\n');
    });
  });

  test("after a save, the check's diagnostics and fixes are not mapped twice, and rustc finds a new site", async () => {
    const code =
      'let _pair = (foo.map(make(7).zoo), foo.map(meter.read), (1)); let mut _n = (foo.map(make(7).zoo), { let mut m = 1; m }); let _ = meter.read; let _ = "".len;';
    const text = sugared[LIB].replace('// More here.', code);
    // While rust-analyzer is busy, the expansion comes right behind the save.
    const analyzer = Number(run('pgrep', ['-P', String(ours.process.pid), 'rust-analyzer']).stdout);
    expect(analyzer).toBeGreaterThan(0);
    process.kill(analyzer, 'SIGSTOP');
    ours.change(LIB, { text });
    writeFileSync(join(ours.folder, LIB), text);
    ours.notify('textDocument/didSave', ours.document(LIB));
    await delay(200);
    process.kill(analyzer, 'SIGCONT');
    const isUnusedMut = ({ source, code, severity }) =>
      source === 'rustc' && code === 'unused_mut' && severity === 2;
    const { range } = (
      await published(LIB, ({ diagnostics }) => diagnostics.some(isUnusedMut))
    ).diagnostics.find(isUnusedMut);
    expect(textAt(text, range)).toBe('mut m');
    await untilShown(LIB, 'foo.map(|arg| meter.read(arg)), (1)');
    // The static resolver knows of the second, and the check of both.
    const { diagnostics } = await published(LIB, (params) => params.diagnostics.some(isUnusedMut));
    const warnings = diagnostics.filter(({ code, severity }) => code === 'never-called' && severity === 2);
    expect(warnings.map((warning) => textAt(text, warning.range)).sort()).toEqual(['len', 'read']);

    const actions = await actionsAt({
      ...ours.document(LIB),
      range: { start: range.start, end: range.start },
    });
    const [, edit] = Object.entries(actions).find(([title]) => title.startsWith('remove this `mut`'));
    expect(ours.applied(edit, { [LIB]: text })[LIB]).toContain('{ let m = 1; m }');
  });

  test('it follows a file that is not open as it changes, goes and comes back', async () => {
    const path = join(ours.folder, CLOSED);
    writeFileSync(path, `${sugared[CLOSED]}fn more(job: Bar) -> u32 { job.owned(1) }\n`);
    await untilShown(CLOSED, 'Box::new(job).owned(1)');
    rmSync(path);
    mkdirSync(join(ours.folder, 'src/closed'));
    writeFileSync(join(ours.folder, 'src/closed/mod.rs'), sugared[CLOSED]);
    await untilShown('src/closed/mod.rs', '|val| bar.zoo(val)');
    expect(readFileSync(join(ours.folder, CRLF), 'utf8')).toBe(sugared[CRLF]);
  });
});
