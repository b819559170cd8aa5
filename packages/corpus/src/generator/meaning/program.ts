// A program that tests what a method value means: one row from each table, written out with its twin and its log.
import type { Edition } from '@dotsugar/desugar';
import type { Dice } from '../dice';
import type { Expectation, Module, Program } from '../program';
import { FATES } from './fates';
import { KINDS, parameterKind, resultKind, SIGNATURES } from './methods';
import { expectedLog, isPossible, meaningOf, type Choice, type Meaning } from './model';
import { hasSibling, RECEIVERS, rootOf } from './receivers';
import { supportFor } from './support';
import { holder, holderArguments, type Callable } from './twin';

export type MeaningProgram = Program & Expectation & { twin: Module };

const NAMES = ['first', 'second', 'third'];

export function meaningProgram(dice: Dice, index: number, edition: Edition): MeaningProgram {
  // The fate is drawn once, so that one which fits few methods is no rarer than the others.
  const [fateName, fate] = dice.pick(Object.entries(FATES));
  for (;;) {
    const [receiverName, receiver] = dice.pick(Object.entries(RECEIVERS));
    const [kindName, kind] = dice.pick(Object.entries(KINDS));
    const [signatureName, signature] = dice.pick(Object.entries(SIGNATURES));
    const isCopy = !!receiver.isPacked || dice.chance(20);
    const choice = {
      edition,
      receiver,
      kind,
      signature,
      fate,
      isCopy,
      calls: dice.pick([0, 1, 1, 2, 2, 2, 2]),
    };
    const meaning = meaningOf(choice);
    if (!isPossible(choice, meaning)) continue;

    const callable = callableOf(choice, meaning);
    const [type, name] = [isCopy ? 'Word' : 'Item', `${kindName}_${signatureName}`];
    const method = name + (signature.turbofish ?? '');
    const moduleWith = (site: string, ...items: string[]): Module => {
      const text = programText(choice, meaning, callable, site).replaceAll('ITEM', type);
      const own = [`impl ${type} { ${methodText(choice, name)} }`, ...items];
      return { text, prelude: [...supportFor(text + own.join()), ...own] };
    };
    const hold = `hold_${name}_${meaning.trait}`;
    const features = {
      receiver: receiverName,
      'receiver family': receiver.family,
      sibling: hasSibling(receiver),
      self: kind.self,
      async: kind.async ?? false,
      signature: signatureName,
      parameters: parameterKind(signature),
      result: resultKind(signature),
      fate: fateName,
      blind: !!fate.isBlind,
      reach: fate.reach,
      holds: meaning.holds,
      copy: isCopy,
      calls: choice.calls,
      edition,
      'disjoint capture': edition >= '2021',
    };
    return {
      index,
      edition,
      features: Object.entries(features).map((feature) => feature.join(': ')),
      sugared: moduleWith(
        `${receiver.text.replaceAll('#', 'index()').replace('$', rootOf(receiver))}.${method}`,
      ),
      twin: moduleWith(
        `${hold}(${holderArguments(choice, meaning, callable, `${type}::${method}`)})`,
        holder(hold, choice, meaning, callable),
      ),
      log: expectedLog(choice, meaning).join('; ') + ';',
      warnings: receiver.family === 'guard' && fate.reach !== 'statement' ? ['held-guard'] : [],
      // In `let f = bar.zoo; f(&text())`, only rustc's complaint tells that `T` is a borrow.
      needsCompiler: signatureName === 'generic_borrow' && fate.isBlind,
    };
  }
}

function callableOf({ kind, signature: { parameters, result } }: Choice, { trait }: Meaning): Callable {
  const type = result.expected ?? result.declared;
  const isFuture = kind.async === 'future';
  return {
    trait: kind.async === 'closure' ? `Async${trait}` : trait,
    parameters: parameters.map(({ declared, given }, at) => ({ name: NAMES[at]!, type: given ?? declared })),
    result: isFuture ? 'R' : type,
    generics: isFuture ? [`R: Future<Output = ${type}>`] : type.includes("'r") ? ["'r"] : [],
  };
}

function methodText(
  { kind, signature: { generics = '', parameters, result } }: Choice,
  name: string,
): string {
  const list = parameters.map(({ declared }, at) => `, ${NAMES[at]}: ${declared}`).join('');
  const values = parameters.map((_, at) => `&${NAMES[at]}`).join(', ');
  const change = kind.self === '&mut self' ? 'self.changes += 1; ' : '';
  const head = `${kind.async ? 'async ' : ''}fn ${name}${generics}(${kind.self}${list}) -> ${result.declared}`;
  return `${head} { ${change}called(self.changes, &[${values}]); ${result.value} }`;
}

function programText(choice: Choice, meaning: Meaning, callable: Callable, site: string): string {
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
    'MUT ': meaning.trait === 'FnMut' && calls > 0 ? 'mut ' : '',
    'REF ': meaning.trait === 'FnMut' ? '&mut ' : '&',
    '<GENERICS>': callable.generics.length > 0 ? `<${callable.generics.join(', ')}>` : '',
    BESIDE: edition >= '2021' && receiver === RECEIVERS['field of a borrow'] ? 'base.sibling.0' : '0',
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

  const again = receiver.again ?? receiver.text.replaceAll('#', '0').replace('$', rootOf(receiver));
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
