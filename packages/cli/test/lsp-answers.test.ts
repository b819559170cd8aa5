// What `dotsugar lsp` answers, beside what the real rust-analyzer answers on the crate's legal twin.
import { CLOSED, CRLF, LIB, startOurs, startTheirs, stopCleanly, withAnalyzer } from './lsp/servers';
import { offsetIn } from './lsp/side';

let ours, theirs;

withAnalyzer('with rust-analyzer', () => {
  beforeAll(async () => {
    [ours, theirs] = await Promise.all([startOurs(), startTheirs()]);
  });
  afterAll(() => Promise.all([ours, theirs].map(stopCleanly)));

  test.each([LIB, CLOSED, CRLF])('once it is quiescent, it sees the expansion of %s', async (path) => {
    expect(await ours.shown(path)).toBe(theirs.files[path].text.replaceAll('\r', ''));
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

  test('an action on the generated closure is withheld', async () => {
    const params = (side) => ({ ...side.from('value'), context: { diagnostics: [] } });
    const titles = async (side) =>
      (await side.ask('textDocument/codeAction', params(side))).map(({ title }) => title);
    expect(await titles(theirs)).toEqual(
      expect.arrayContaining(['Inline `zoo`', 'Qualify `zoo` method call']),
    );
    expect(await titles(ours)).toEqual(['Write the closure out']);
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
    expect(ours.files[LIB].text.slice(start[0], end[0])).toBe('bar.zoo');
  });

  test('the signature in an autoboxed receiver is not that of `Box::new`', async () => {
    expect(await ours.ask('textDocument/signatureHelp', ours.at('boxed'))).toBeNull();
  });
});
