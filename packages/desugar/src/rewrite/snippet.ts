// Makes a program of a snippet, for rustc. The output of an expansion never gets this `main`.
import type { Snippet } from '../syntax/snippet';
import { generatedOffset, type Edit } from './edits';

/** Text to put into the expanded code. */
export interface Insertion {
  at: number;
  text: string;
}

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

const RESULTS = {
  any: ' -> Result<(), Box<dyn std::error::Error>>',
  named: ' -> Result<(), impl std::fmt::Debug>',
};

/**
 * What stands before the expanded snippet and its last expression, and after them. `length` is that of the code.
 * Every line of the snippet keeps its number.
 */
export function mainAround(
  { start, end, last, error, isUnended, returnsLast }: Snippet,
  edits: readonly Edit[],
  length: number,
): { before: Insertion[]; after: Insertion[] } {
  const before = [
    { at: generatedOffset(edits, start, 'end'), text: `fn main()${error ? RESULTS[error] : ''} { ` },
  ];
  const after: Insertion[] = [];
  const prints = last !== undefined && !returnsLast;
  if (prints) {
    before.push({ at: generatedOffset(edits, last.start, 'end'), text: 'self::LastValue(&(' });
    after.push({ at: generatedOffset(edits, end, 'start'), text: ')).print();' });
  } else if (isUnended) after.push({ at: generatedOffset(edits, end, 'start'), text: ';' });
  const result = error && !returnsLast ? '\nOk(())' : '';
  after.push({ at: length, text: `${result}\n}\n${prints ? PRINTER : ''}` });
  return { before, after };
}

/** The expanded snippet as a program. */
export function programOf(
  snippet: Snippet,
  { code, edits }: { code: string; edits: readonly Edit[] },
): string {
  const { before, after } = mainAround(snippet, edits, code.length);
  return [...before, ...after].reduceRight(
    (program, { at, text }) => program.slice(0, at) + text + program.slice(at),
    code,
  );
}
