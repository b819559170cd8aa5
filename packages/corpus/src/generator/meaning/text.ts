// The Rust text around a site, which a program and its twin share.
import type { Choice, ClosureModel } from './model';
import { spell } from './receivers';

/** The closure's signature, as its callers see it. */
export interface Callable {
  /** Such as `AsyncFnMut`. */
  trait: string;
  parameters: { name: string; type: string }[];
  result: string;
  /** What the types name. */
  generics: string[];
}

const NAMES = ['first', 'second', 'third'];

export function callableOf(
  { kind, signature: { parameters, result } }: Choice,
  { trait }: ClosureModel,
): Callable {
  const type = result.expected ?? result.declared;
  const isFuture = kind.async === 'future';
  return {
    trait: kind.async === 'closure' ? `Async${trait}` : trait,
    parameters: parameters.map(({ declared, given }, at) => ({ name: NAMES[at]!, type: given ?? declared })),
    result: isFuture ? 'R' : type,
    generics: isFuture ? [`R: Future<Output = ${type}>`] : type.includes("'r") ? ["'r"] : [],
  };
}

export function methodText(
  { kind, signature: { generics = '', parameters, result } }: Choice,
  name: string,
): string {
  const list = parameters.map(({ declared }, at) => `, ${NAMES[at]}: ${declared}`).join('');
  const values = parameters.map((_, at) => `&${NAMES[at]}`).join(', ');
  const change = kind.self === '&mut self' ? 'self.changes += 1; ' : '';
  const head = `${kind.async ? 'async ' : ''}fn ${name}${generics}(${kind.self}${list}) -> ${result.declared}`;
  return `${head} { ${change}called(self.changes, &[${values}]); ${result.value} }`;
}

export function programText(choice: Choice, meaning: ClosureModel, callable: Callable, site: string): string {
  const { edition, receiver, kind, signature, fate, calls } = choice;
  const { base, needs } = receiver;
  const list = signature.parameters.map(({ argument }) => argument).join(', ');
  const call = kind.async ? `show(block_on(f(${list})));` : `show(f(${list}));`;
  const holes: Record<string, string> = {
    // Whether `bar` needs `mut` depends on whether the closure takes it over.
    SETUP: receiver.bar ? `#[allow(unused_mut)] let mut bar = ${receiver.bar};` : '',
    SITE: site,
    CALLS: `log("made"); ${calls > 0 ? Array(calls).fill(call).join(' ') : 'keep(&f);'}`,
    EACH: Array(calls).fill(list).join(', '),
    REFERENTS: Array(calls).fill(list.slice(1)).join(', '),
    'MUT ': meaning.trait === 'FnMut' && calls > 0 ? 'mut ' : '',
    'REF ': meaning.trait === 'FnMut' ? '&mut ' : '&',
    '<GENERICS>': callable.generics.length > 0 ? `<${callable.generics.join(', ')}>` : '',
    BESIDE: (edition >= '2021' && receiver.beside) || '0',
    MAKE: callOf('make', base ? 'base' : ''),
  };
  const fill = (template: string, result = callable.result): string =>
    (base ? template : template.replace(" + 'r", ''))
      .replace(/BOUND(?: \+ ([\w' +]*\w))?/, (_, more?: string) => boundOf(callable, result, more))
      .replace(new RegExp(Object.keys(holes).join('|'), 'g'), (hole) => holes[hole]!);

  function callOf(name: string, argument = ''): string {
    const plain = `${name}(${argument})`;
    return needs ? { '?': `${plain}.unwrap()`, await: `block_on(${plain})` }[needs] : plain;
  }
  /** A function that allows what the receiver needs. */
  function define(head: string, statements: string[], type?: string, tail?: string): string {
    if (needs === '?') [type, tail] = [`Option<${type ?? '()'}>`, `Some(${tail ?? '()'})`];
    const lines = [...statements, tail].flatMap((line) => (line ? [`    ${line}\n`] : []));
    return `${needs === 'await' ? 'async ' : ''}fn ${head}${type ? ` -> ${type}` : ''} {\n${lines.join('')}}`;
  }

  const again = receiver.again ?? spell(receiver, () => '0');
  const statements = [
    base ? `let base: ${base[0].replace("'r ", '')} = ${base[1]};` : '',
    fate.reach === 'outside' ? '' : holes.SETUP!,
    // A body cannot name the lifetime of a borrow that it makes.
    `{ ${fill(fate.body, callable.result.includes("'r") ? '_' : undefined)} }`,
    'log("gone");',
    meaning.isReadAfter ? `show(${again}.changes);` : '',
  ];
  const [type, tail] = fate.make?.map((template) => fill(template)) ?? [];
  return [
    ...(fate.items ? [fill(fate.items)] : []),
    ...(fate.make
      ? [define(base ? `make<'r>(base: ${base[0]})` : 'make()', [holes.SETUP!], type, tail)]
      : []),
    ...(needs
      ? [define('scenario()', statements), `pub fn run() { ${callOf('scenario')}; }`]
      : [`pub ${define('run()', statements)}`]),
  ].join('\n');
}

function boundOf({ trait, parameters }: Callable, result: string, more?: string): string {
  const bound = `${trait}(${parameters.map(({ type }) => type).join(', ')}) -> ${result}`.replaceAll(
    "'a ",
    '',
  );
  // `Fn() -> &str + Send` does not parse.
  return !more ? bound : result.startsWith('&') ? `${more} + ${bound}` : `${bound} + ${more}`;
}
