import type { LanguageOptions } from '../options';

export interface CatalogueEntry {
  level: 'error' | 'warning' | 'error or warning';
  summary: string;
  /** Paragraphs of Markdown. */
  explanation: string[];
  /** A program that gets the diagnostic. */
  example?: Example;
  /** What to do about it, in Markdown. */
  remedy: string;
}

export interface Example {
  source: string;
  options?: Partial<LanguageOptions>;
  /** Only the compiler resolver reports it. */
  needsCompiler?: true;
}

const ENTRIES = {
  ambiguous: {
    level: 'error or warning',
    summary: 'A field and a method share a name',
    explanation: [
      'Fields and methods have separate namespaces, so `x.name` can name both. `--conflicts` chooses what happens then.',
      'Under `field`, the default, the field always wins, as it does in Rust today. Where a function is expected, that is a warning if the field is callable, and an error if it is not. Under `typed`, the method wins where a function is expected and the field is not callable; a callable field is an error there. Under `strict`, every use is an error unless only the field can be meant: assigned to, followed by `.`, `[` or `?`, or called as `(x.name)(…)`.',
    ],
    example: {
      source: `struct Stage {
    run: fn(u8) -> u8,
}

impl Stage {
    fn run(&self, n: u8) -> u8 { n + 100 }
}

fn main() {
    let stage = Stage { run: |n| n * 2 };
    println!("{:?}", Some(1).map(stage.run));
}
`,
    },
    remedy:
      'Write the closure out: `|n| stage.run(n)` calls the method, and `|n| (stage.run)(n)` calls the field.',
  },
  'not-called': {
    level: 'error',
    summary: 'A method is named where a closure makes no sense',
    explanation: [
      'A method without parentheses is a closure. In some places that is far more likely to be a forgotten call: in arithmetic, a comparison, logic or a cast; as a condition, a scrutinee, an index, the bound of a range, a `for` iterable, a format argument or the target of an assignment; and directly before `.`, `[` or `?`.',
      'So it is as a statement, as in `v.clear;`, and wherever the expected type cannot be a closure, as in `let n: usize = v.len;`.',
    ],
    example: {
      source: `fn main() {
    let names = vec!["ann", "bob"];
    let last = names.len - 1;
    println!("{}", names[last]);
}
`,
    },
    remedy:
      'Call the method: `names.len() - 1`. To call a method of the closure itself, use parentheses: `(names.len).clone()`.',
  },
  'cannot-autobox': {
    level: 'error',
    summary: 'A method takes `self` in a pointer, and the receiver cannot be put in one',
    explanation: [
      'Autobox moves the receiver into a new box. It cannot do so when the value is unsized, or is behind a reference or another pointer and is not `Copy`.',
      'The options can also rule it out: `--autobox off`, `--autobox annotated` for a method without `#[autobox]`, or a receiver such as `Rc<Self>` whose pointer is not listed in `--pointers`.',
    ],
    example: {
      source: `struct Job(String);

impl Job {
    fn finish(self: Box<Self>) -> String { self.0 }
}

fn report(job: &Job) -> String {
    job.finish()
}
`,
    },
    remedy: 'Take the value by ownership or clone it. Where an option is the cause, the message names it.',
  },
  'macro-conflict': {
    level: 'error',
    summary: "A site in a macro means different things in the macro's expansions",
    explanation: [
      "A site in a `macro_rules!` body, or in a macro's arguments, is rewritten once, in the source. That fails when one expansion reads a field and another means a method, or when the methods need different closures.",
    ],
    example: {
      needsCompiler: true,
      source: `struct Plain { size: fn() -> usize }
struct Lazy;

impl Lazy {
    fn size(&self) -> usize { 2 }
}

macro_rules! size_of {
    ($value:expr) => { true.then($value.size) };
}

fn main() {
    let (plain, lazy) = (Plain { size: || 1 }, Lazy);
    println!("{:?} {:?}", size_of!(plain), size_of!(lazy));
}
`,
    },
    remedy:
      'Pass the method value to the macro as an argument, so that each use is a site of its own, or write the closure out.',
  },
  syntax: {
    level: 'error',
    summary: 'The text is certainly not valid',
    explanation: [
      'A delimiter, literal or comment is never closed, or rustc itself reports a syntax error. Code that dotsugar merely fails to parse is not an error: it is left as written.',
      "The further spellings report here too: one that `--syntax` has not switched on, a `$0` outside a call's arguments, and an unknown trait or method after the dot.",
    ],
    example: {
      source: `fn main() {
    let total = (1 + 2;
}
`,
    },
    remedy:
      'An unclosed delimiter is shown where it opens. For a spelling, pass the option that the message names.',
  },
  encoding: {
    level: 'error',
    summary: 'A file is not UTF-8',
    explanation: [
      'Rust source must be UTF-8, with or without a BOM. The message names the likely encoding and the first bad byte.',
    ],
    remedy: 'Convert the file, for example with `iconv -f UTF-16LE -t UTF-8 old.rs > new.rs`.',
  },
  limit: {
    level: 'error',
    summary: 'A file is too long, or is nested too deeply',
    explanation: [
      'The length of a file and the depth of its nesting are bounded, so that no input can exhaust memory or the stack. The message gives the bound. Method chains and `else if` ladders do not count as nesting.',
    ],
    remedy: 'Split the file into modules, or name an inner part, as in `let inner = …;`.',
  },
  'never-called': {
    level: 'warning',
    summary: 'A method value is made, and nothing can call it',
    explanation: [
      'A method without parentheses is a closure, and making one does not run the method. This one is bound to `_`, or to a variable that is never used, so the parentheses were most likely forgotten. Below, no lock is taken.',
    ],
    example: {
      source: `use std::sync::Mutex;

fn main() {
    let lock = Mutex::new(());
    let _guard = lock.lock;
    println!("in the critical section");
}
`,
    },
    remedy: 'Call the method: `lock.lock()`. If the closure is meant, write it out: `|| lock.lock()`.',
  },
  'copied-receiver': {
    level: 'warning',
    summary: 'A method value changes a copy of its receiver',
    explanation: [
      "The closure is `move`, because it outlives the receiver's scope or because of `--capture move`. The receiver is `Copy`, so the closure gets a copy, and a method that takes `&mut self` changes only that. The original is used later, and has not changed. Below, 0 is printed.",
    ],
    example: {
      source: `#[derive(Clone, Copy)]
struct Clicks(u32);

impl Clicks {
    fn bump(&mut self) { self.0 += 1 }
}

fn click(mut handler: Box<dyn FnMut()>) { handler() }

fn main() {
    let mut clicks = Clicks(0);
    click(Box::new(clicks.bump));
    println!("{}", clicks.0);
}
`,
    },
    remedy:
      'To share the value, keep it in an `Rc<RefCell<_>>` or an `Arc<Mutex<_>>`. If the copy is meant, write the closure out: `move || clicks.bump()`.',
  },
  'held-guard': {
    level: 'warning',
    summary: 'A method value keeps a lock or a `RefCell` borrowed',
    explanation: [
      'A receiver that is a call is evaluated once, where it is written, and the closure owns the result. Here that is the guard of a lock or a `RefCell`, and the closure is kept past its statement. Until the closure is dropped, other code that wants the value waits or panics. Below, the last line panics.',
    ],
    example: {
      source: `use std::cell::RefCell;

fn main() {
    let log = RefCell::new(Vec::new());
    let mut record = log.borrow_mut().push;
    record(1);
    println!("{:?}", log.borrow());
}
`,
    },
    remedy:
      'Take the guard at each call: `|n| log.borrow_mut().push(n)`. If it is meant to be held, give it a variable first, or write the closure out.',
  },
  unresolved: {
    level: 'warning',
    summary: 'A name may be a method value, but the static resolver cannot tell',
    explanation: [
      "A function is expected, but the receiver's type is not known, or has nothing of this name. It may come from a dependency or a macro. dotsugar never guesses, so the code is left as written.",
      'The warning is dropped once the compiler has settled the site, which the default resolver has it do wherever rustc is installed.',
    ],
    example: {
      source: `fn lengths(words: &[&str]) -> Vec<bool> {
    let known = dictionary::load();
    words.iter().map(known.contains).collect()
}
`,
    },
    remedy:
      'Use `--resolver auto` or `--resolver compiler`, give the receiver a type that dotsugar can see, or write the closure out.',
  },
  unverified: {
    level: 'warning',
    summary: 'The compiler rejects the output for reasons of its own',
    explanation: [
      "The compiler resolver finds sites in rustc's errors, and one error can hide another. While the program has errors that have nothing to do with the sugar, some sites may stay hidden. The warning shows the first of those errors.",
    ],
    example: {
      needsCompiler: true,
      source: `fn main() {
    let names: Missing = vec!["ann"];
    println!("{:?}", true.then(names.len));
}
`,
    },
    remedy: 'Fix the errors shown, then expand again.',
  },
} satisfies Record<string, CatalogueEntry>;

export type DiagnosticCode = keyof typeof ENTRIES;

/** Every diagnostic. It feeds `dotsugar explain` and the manual. */
export const CATALOGUE: Readonly<Record<DiagnosticCode, CatalogueEntry>> = ENTRIES;

export const DIAGNOSTIC_CODES = Object.keys(ENTRIES) as DiagnosticCode[];

/** What stands before a code in messages and in JSON. */
export const CODE_PREFIX = 'dotsugar::';

/** Finds a code that is given with or without its prefix. */
export function findCode(given: string): DiagnosticCode | undefined {
  return DIAGNOSTIC_CODES.find((code) => given === code || given === CODE_PREFIX + code);
}

/** A code's long explanation, as Markdown that also reads well in a terminal. */
export function explainCode(code: DiagnosticCode): string {
  const { level, summary, explanation, example, remedy } = CATALOGUE[code];
  const blocks = [
    `${CODE_PREFIX}${code} (${level}): ${summary}`,
    ...explanation.map(wrap),
    ...(example ? ['Example:', `\`\`\`rust\n${example.source}\`\`\``] : []),
    wrap(remedy),
  ];
  return `${blocks.join('\n\n')}\n`;
}

/** Breaks a paragraph into lines, never inside backticks. */
function wrap(paragraph: string): string {
  const lines: string[] = [];
  for (const [word] of paragraph.matchAll(/(?:`[^`]*`|\S)+/g)) {
    const last = lines.at(-1);
    if (last === undefined || last.length + word.length >= 80) lines.push(word);
    else lines[lines.length - 1] = `${last} ${word}`;
  }
  return lines.join('\n');
}
