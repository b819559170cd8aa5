// Code that is copied from a forum often comes with its fence, and with the words around it.
import { lex } from '@dotsugar/desugar';
import { EditorState, type Extension } from '@codemirror/state';

const FENCE = /^([ \t>]*)(`{3,}|~{3,})([^`\n]*)$/m;
const INLINE_CODE = /^\s*(`{1,3})([^`\n]+)\1\s*$/;
/** The words after a fence that leave its block Rust. */
const RUST_TAG = /^(?:rust|rs|ignore.*|no_run|should_panic|compile_fail|edition\d+)?$/i;

/** Takes the Markdown off what the user enters. A link opens as it was stored. */
export const unwrapMarkdown: Extension = EditorState.transactionFilter.of((transaction) => {
  if (!transaction.isUserEvent('input')) return transaction;
  const changes: { from: number; to: number; insert: string }[] = [];
  transaction.changes.iterChanges((from, to, _from, _to, inserted) =>
    changes.push({ from, to, insert: inserted.toString() }),
  );
  const [change, another] = changes;
  if (!change || another) return transaction;
  const insert = codeIn(change.insert, () => transaction.startState.sliceDoc(0, change.from));
  if (insert === undefined) return transaction;
  const anchor = change.from + insert.length;
  return { changes: { ...change, insert }, selection: { anchor }, userEvent: 'input.paste' };
});

/** Nothing for a text that is no Markdown. `before` gives what precedes it. */
function codeIn(text: string, before: () => string): string | undefined {
  const inline = INLINE_CODE.exec(text);
  if (inline) return before().trim() === '' ? inline[2] : undefined;
  const fence = FENCE.exec(text);
  if (fence) return endsInsideText(before() + text.slice(0, fence.index)) ? undefined : withoutFences(text);
  const lines = text.trim().split('\n');
  const isQuote =
    text.includes('> ') && lines.every((line) => line.startsWith('>')) && before().trim() === '';
  return isQuote ? lines.map((line) => line.replace(/^> ?/, '')).join('\n') : undefined;
}

/** A string or a comment may well hold a fence, and is Rust all the same. */
function endsInsideText(code: string): boolean {
  const { fault } = lex(code, '2018');
  return fault?.reason === 'unterminated' && fault.what !== 'character';
}

/** All that is no Rust becomes a comment, so that nothing is lost. */
function withoutFences(markdown: string): string {
  const lines: string[] = [];
  let open: { margin: string; marks: string; isRust: boolean } | undefined;
  for (const line of markdown.split('\n')) {
    const [, margin = '', marks, tags = ''] = FENCE.exec(line) ?? [];
    if (marks && !open) open = { margin, marks, isRust: RUST_TAG.test(tags.trim().split(/[\s,]/)[0]!) };
    else if (marks && open && marks.startsWith(open.marks) && tags.trim() === '') open = undefined;
    else if (!open?.isRust) lines.push(line.trim() && `// ${line}`);
    else {
      const code = line.replace(new RegExp(`^[ \\t>]{0,${open.margin.length}}`), '');
      // rustdoc hides a line that starts with `# `, and compiles it.
      lines.push(code.replace(/^(\s*)#(?: |$)/, '$1'));
    }
  }
  return lines.join('\n').replace(/^\n+/, '');
}
