// `dotsugar lsp` on a sugared crate, beside the real rust-analyzer on the crate's legal twin.
import { mkdirSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { findRustAnalyzer } from '@dotsugar/corpus/editor';
import { installedPath } from '../src/install';
import { CLI, folderWith, run } from './dotsugar';
import { applyEdits, offsetIn, positionIn, Side } from './lsp/side';
import { textsOf } from './lsp/twins';

const analyzer = findRustAnalyzer();
if (!analyzer && process.env.DOTSUGAR_REQUIRE_RUST_ANALYZER) throw new Error('there is no rust-analyzer');
const withAnalyzer = analyzer ? describe : describe.skip;

const [LIB, CLOSED, CRLF] = ['src/lib.rs', 'src/closed.rs', 'src/crlf.rs'];
const CAPABILITIES = {
  general: { positionEncodings: ['utf-8'] },
  workspace: { workspaceEdit: { documentChanges: true, resourceOperations: ['create', 'rename', 'delete'] } },
  textDocument: {
    hover: { contentFormat: ['markdown'] },
    definition: { linkSupport: true },
    documentSymbol: { hierarchicalDocumentSymbolSupport: true },
    completion: {
      completionItem: {
        snippetSupport: true,
        insertReplaceSupport: true,
        resolveSupport: { properties: ['additionalTextEdits', 'documentation'] },
      },
    },
    inlayHint: { resolveSupport: { properties: ['textEdits', 'label.location'] } },
    codeAction: {
      codeActionLiteralSupport: { codeActionKind: { valueSet: [] } },
      resolveSupport: { properties: ['edit'] },
      dataSupport: true,
    },
  },
  experimental: {
    snippetTextEdit: true,
    commands: { commands: ['rust-analyzer.runSingle', 'rust-analyzer.showReferences'] },
  },
};
const SETTINGS = { cachePriming: { enable: false }, lens: { references: { method: { enable: true } } } };

let ours, theirs, sugared;

withAnalyzer('with rust-analyzer', () => {
  beforeAll(async () => {
    ours = new Side([process.execPath, CLI, 'lsp', '--server', analyzer.program], analyzer.env, true);
    theirs = new Side([analyzer.program], analyzer.env, false);
    sugared = textsOf(ours.files);
    const start = async (side, settings) => {
      await side.start(CAPABILITIES, settings);
      for (const path of [LIB, CRLF]) side.open(path, side.files[path].text);
      await side.untilQuiescent();
    };
    await Promise.all([start(ours, SETTINGS), start(theirs, { ...SETTINGS, checkOnSave: false })]);
  });
  afterAll(async () => {
    expect(await Promise.all([ours.stop(), theirs.stop()])).toEqual([0, 0]);
    expect(ours.log).not.toContain('dotsugar:');
    // A process that was killed may still finish a write to the folder, which is removed next.
    await delay(300);
  });

  const shown = (path) => ours.ask('rust-analyzer/viewFileText', { uri: ours.uriOf(path) });

  test.each([LIB, CLOSED, CRLF])('once it is quiescent, it sees the expansion of %s', async (path) => {
    expect(await shown(path)).toBe(theirs.files[path].text.replaceAll('\r', ''));
  });

  describe('the twins get the same answer', () => {
    const METHODS = [
      'value',
      'bound value',
      'direct',
      'autobox',
      'path',
      'ellipsis',
      'dot-path',
      'qualified',
      'placeholder',
      'in macro',
      'in own macro',
      'crlf value',
      'crlf box',
    ];
    const OTHERS = ['receiver', 'after', 'bound', 'boxed', 'after box', 'trait', 'chained', 'crlf field'];
    const VARIABLES = ['größe', 'once', 'total', 'a', 'b', 'c', 'd', 'e', 'reading', 'wide'];

    /** `digest` gives what is compared, which must not be empty. */
    const same = (
      method,
      subjects,
      paramsOf = (side, place) => side.at(place),
      digest = (result) => result,
    ) =>
      test.each(subjects)(`${method}: %s`, async (subject) => {
        const [got, expected] = await Promise.all(
          [ours, theirs].map(async (side) => {
            const params = await paramsOf(side, subject);
            const path = side.pathOf((params.textDocument ?? params.item)?.uri ?? side.uriOf(LIB));
            return side.word(await digest(await side.ask(method, params), side, path), path);
          }),
        );
        expect(Object.keys(expected ?? {}).length).toBeGreaterThan(0);
        expect(got).toEqual(expected);
      });
    const at = (extra) => (side, place) => ({ ...side.at(place), ...extra });
    const inFile = (side, path) => side.document(path);
    const sorted = (list, side, path) =>
      side
        .word(list, path)
        .map((item) => JSON.stringify(item))
        .sort();
    const callItem = async (side, place) => ({
      item: (await side.ask('textDocument/prepareCallHierarchy', side.at(place)))[0],
    });

    same('textDocument/hover', [...VARIABLES, 'receiver', 'after', 'boxed', 'crlf field']);
    same('textDocument/hover', [...METHODS, 'read'], undefined, ({ range, contents }) => ({
      range,
      text: contents.value.replace(/\n\n---\n\n`\w+` is [^]*/, ''),
    }));
    same('textDocument/definition', [...METHODS, ...OTHERS, 'value end']);
    same('textDocument/typeDefinition', ['receiver', 'boxed']);
    same('textDocument/implementation', ['trait', 'qualified']);
    same(
      'textDocument/references',
      ['zoo', 'owned', 'scale', 'Scale', 'bar', 'make'],
      at({ context: { includeDeclaration: true } }),
      sorted,
    );
    same('textDocument/documentHighlight', ['receiver', 'value', 'crlf value'], undefined, sorted);
    same('textDocument/prepareRename', ['value', 'qualified', 'after']);
    same(
      'textDocument/rename',
      ['value', 'autobox', 'qualified', 'trait', 'receiver'],
      at({ newName: 'other' }),
      ({ documentChanges }, side) =>
        sorted(
          documentChanges.map((change) => ({ ...change.textDocument, edits: change.edits })),
          side,
        ),
    );
    same('textDocument/signatureHelp', ['argument', 'direct argument', 'box argument', 'second', 'value']);
    same(
      'textDocument/completion',
      ['chained', 'crlf field', 'after box'],
      undefined,
      ({ items }, side, path) =>
        sorted(
          items.map(({ label, textEdit }) => ({ label, textEdit })),
          side,
          path,
        ),
    );
    same(
      'textDocument/completion',
      ['value', 'value end', 'autobox', 'in path'],
      undefined,
      ({ items }, side, path) =>
        sorted(
          items
            .filter(({ kind }) => kind === 2)
            .map(({ label, textEdit }) => ({ label, replace: textEdit.replace })),
          side,
          path,
        ),
    );
    same('textDocument/documentSymbol', [LIB, CRLF], inFile);
    same('textDocument/foldingRange', [CRLF], inFile, (folds) =>
      folds.filter(({ startLine }) => startLine !== 4 || folds.length === 0),
    );
    same('workspace/symbol', ['unopened#', 'owned#'], (_, query) => ({ query }));
    same('callHierarchy/incomingCalls', ['zoo', 'owned'], callItem, sorted);
    same('callHierarchy/outgoingCalls', ['values', 'call'], callItem, sorted);
    same('textDocument/codeLens', [LIB], inFile, (lenses, side) =>
      Promise.all(lenses.map((lens) => (lens.command ? lens : side.ask('codeLens/resolve', lens)))).then(
        (all) =>
          all.map(({ range, command: { title, arguments: [, position, locations = []] = [] } }) => [
            range,
            title,
            position,
            sorted(locations, side),
          ]),
      ),
    );
    same('textDocument/semanticTokens/full', [LIB, CRLF], inFile, ({ data }, side, path) => {
      const tokens = [];
      for (let [index, line, character] = [0, 0, 0]; index < data.length; index += 5) {
        [line, character] = [line + data[index], (data[index] ? 0 : character) + data[index + 1]];
        const range = { start: { line, character }, end: { line, character: character + data[index + 2] } };
        tokens.push({ range, kind: data.slice(index + 3, index + 5) });
      }
      return sorted(tokens, side, path);
    });
    same(
      'textDocument/inlayHint',
      [LIB, CRLF],
      (side, path) => side.whole(path),
      (hints, side, path) => {
        const { text, own } = side.files[path];
        const isGenerated = ({ position, label }) => {
          const offset = offsetIn(text, position);
          return side === ours
            ? /^(?:move|Box::new\(|\))$/.test(label)
            : own[offset - 1] && (own[offset] || /[(&]/.test(text[offset - 1]));
        };
        return Promise.all(
          hints.filter((hint) => !isGenerated(hint)).map((hint) => side.ask('inlayHint/resolve', hint)),
        );
      },
    );
    same('textDocument/selectionRange', ['after', 'crlf field'], (side, place) => ({
      ...side.at(place),
      positions: [side.at(place).position],
    }));
    same('experimental/matchingBrace', ['open'], (side, place) => ({
      ...side.at(place),
      positions: [side.at(place).position],
    }));
    same('experimental/runnables', ['test']);

    same('experimental/joinLines', ['crlf field', 'argument'], (side, place) => ({
      ...side.at(place),
      ranges: [side.from(place).range],
    }));
    same('experimental/parentModule', ['crlf field']);
    same('rust-analyzer/expandMacro', ['assert']);
    same('rust-analyzer/viewHir', ['after']);
    same('rust-analyzer/relatedTests', ['value']);
  });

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
  const GENERATED = /\|val\||(?<!from)\(val\)|recv|Box::new|\|by\||\|arg\|/;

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

  test('an action on the generated closure is withheld', async () => {
    const params = (side) => ({ ...side.from('value'), context: { diagnostics: [] } });
    const titles = async (side) =>
      (await side.ask('textDocument/codeAction', params(side))).map(({ title }) => title);
    expect(await titles(theirs)).toEqual(
      expect.arrayContaining(['Inline `zoo`', 'Qualify `zoo` method call']),
    );
    expect(await titles(ours)).toEqual(['Write the closure out']);
  });

  test.each([
    ['zoo', 'size', /`size` would then mean a field at .*\.rs:\d+/],
    ['size', 'zoo', /`zoo` would then mean a field/],
    ['owned', 'scale', /`scale` would then mean another method/],
  ])('a rename of %s to %s, which would undo a site, is refused', async (place, newName, message) => {
    await expect(ours.ask('textDocument/rename', { ...ours.at(place), newName })).rejects.toThrow(message);
  });

  test('a hover on a site adds its expansion and why', async () => {
    const hover = async (place) => (await ours.ask('textDocument/hover', ours.at(place))).contents.value;
    expect(await hover('value')).toMatch(
      /Adds the size[^]*```rust\n\|val\| bar.zoo\(val\)\n```[^]*not `move`/,
    );
    expect(await hover('autobox')).toContain('Box::new(job).owned');
    expect(await hover('read')).toMatch(/\|arg\| meter.read\(arg\)[^]*rustc rejects it as written/);
  });

  test('inlay hints show an inferred `move` and `Box::new`', async () => {
    expect(await ours.ask('textDocument/inlayHint', ours.whole(LIB))).toEqual(
      expect.arrayContaining([
        { position: ours.at('moved').position, label: 'move', paddingRight: true },
        { position: ours.at('boxed').position, label: 'Box::new(' },
      ]),
    );
  });

  test("the syntax tree's places are in the user's text", async () => {
    const nodesOf = (node) => [node, ...(node.children ?? []).flatMap(nodesOf)];
    const tree = JSON.parse(await ours.ask('rust-analyzer/viewSyntaxTree', ours.document(LIB)));
    const { start, end } = nodesOf(tree).find(({ kind }) => kind === 'CLOSURE_EXPR');
    expect(sugared[LIB].slice(start[0], end[0])).toBe('bar.zoo');
  });

  test('the signature in an autoboxed receiver is not that of `Box::new`', async () => {
    expect(await ours.ask('textDocument/signatureHelp', ours.at('boxed'))).toBeNull();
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
      expect(await shown(LIB)).toMatch(/\|arg\| meter.read\(arg\)[^]*recv.zoo\(val\)[^]*fn plain/);
    });

    test('a site that is typed letter by letter gives its type to the completion after it', async () => {
      const code = 'let z = foo.map(make(7).zoo).unwrap().';
      for (let length = 1; length < code.length; length++) type(`${code.slice(0, length)}‸`);
      await ours.ask('textDocument/foldingRange', ours.document(LIB));
      expect((await labelsAt(type(`${code}‸`).at)).join()).toContain('count_ones');
    });

    test("rustc's site is lost while it is a call, and is back when that is undone", async () => {
      ours.change(LIB, { text: sugared[LIB].replace('meter.read', 'meter.read(1)') });
      expect(await shown(LIB)).toContain('foo.map(meter.read(1))');
      ours.change(LIB, { text: `\n${sugared[LIB].replaceAll(/meter\b(?!!)/g, 'gauge')}` });
      expect(await shown(LIB)).toContain('|arg| gauge.read(arg)');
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
      expect(await shown(CRLF)).toBe('');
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

  const textAt = (text, { start, end }) => text.slice(offsetIn(text, start), offsetIn(text, end));
  const published = (path, test) =>
    ours.until('textDocument/publishDiagnostics', test, ({ uri }) => uri === ours.uriOf(path));
  async function untilShown(path, expected) {
    while (!(await shown(path).catch(() => '')).includes(expected)) await delay(50);
  }

  test("after a save, the check's diagnostics and fixes are not mapped twice, and rustc finds a new site", async () => {
    const code =
      'let _pair = (foo.map(make(7).zoo), foo.map(meter.read), (1)); let mut _n = (foo.map(make(7).zoo), { let mut m = 1; m }); let _ = meter.read; let _ = "".len;';
    const text = sugared[LIB].replace('// More here.', code);
    ours.change(LIB, { text });
    writeFileSync(join(ours.folder, LIB), text);
    ours.notify('textDocument/didSave', ours.document(LIB));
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
