// Makes a program of a snippet, for rustc. The output of an expansion never gets this `main`.
import type { Snippet } from '../syntax/snippet';
import { applyReplacements, insertion, type Replacement } from '../text';
import { generatedOffset, type Edit } from './edits';

/** An inherent method wins over a trait's where its bounds hold, so a value that is not `Debug` prints nothing. */
const PRINTER = `
// Prints the value of the last expression, if it can be printed.
struct LastValue<'a, T: ?Sized>(&'a T);
#[allow(dead_code)]
impl<T: ?Sized + std::fmt::Debug> LastValue<'_, T> {
    fn print(&self) {
        let text = format!("{:?}", self.0);
        if text != "()" { println!("{}", text) }
    }
}
#[allow(dead_code)]
trait Unprintable { fn print(&self) {} }
impl<T: ?Sized> Unprintable for LastValue<'_, T> {}
`;

/** Pasted code has no runtime, and its futures are soon ready. */
const POLLER = `{
    let mut future = std::pin::pin!(self::snippet());
    let mut context = std::task::Context::from_waker(std::task::Waker::noop());
    loop {
        if let std::task::Poll::Ready(result) = std::future::Future::poll(future.as_mut(), &mut context) {
            return result;
        }
    }
}
`;

const RESULTS = {
  any: ' -> Result<(), Box<dyn std::error::Error>>',
  named: ' -> Result<(), impl std::fmt::Debug>',
};

/**
 * What stands before the expanded snippet and its last expression, and after them. `length` is that of the code.
 * Every line of the snippet keeps its number.
 */
export function mainAround(
  { start, end, last, error, isAsync, isUnended, returnsLast }: Snippet,
  edits: readonly Edit[],
  length: number,
): { before: Replacement[]; after: Replacement[] } {
  const signature = `()${error ? RESULTS[error] : ''} `;
  const before = [
    insertion(
      generatedOffset(edits, start, 'end'),
      `${isAsync ? 'async fn snippet' : 'fn main'}${signature}{ `,
    ),
  ];
  const after: Replacement[] = [];
  const prints = last !== undefined && !returnsLast;
  if (prints) {
    before.push(insertion(generatedOffset(edits, last.start, 'end'), 'self::LastValue(&('));
    after.push(insertion(generatedOffset(edits, end, 'start'), ')).print();'));
  } else if (isUnended) after.push(insertion(generatedOffset(edits, end, 'start'), ';'));
  const result = error && !returnsLast ? '\nOk(())' : '';
  const main = isAsync ? `\nfn main${signature}${POLLER}` : '';
  after.push(insertion(length, `${result}\n}\n${main}${prints ? PRINTER : ''}`));
  return { before, after };
}

/** The expanded snippet as a program. */
export function programOf(
  snippet: Snippet,
  { code, edits }: { code: string; edits: readonly Edit[] },
): string {
  const { before, after } = mainAround(snippet, edits, code.length);
  return applyReplacements(code, [...before, ...after]);
}
