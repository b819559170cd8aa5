// The legal twin of a site. A generic function holds what the model says that the closure holds, and hands it
// to a function that captures nothing. So no rule of capture, and no shape of the rewriter's, has a part in it:
//
//   hold(evaluate(pair(item)), |held, first| Item::zoo(&(*held).item, first))
import type { Choice, ClosureModel } from './model';
import { rootTextOf, spell } from './receivers';
import type { Callable } from './text';

/** The function `name`, which gives a closure with the whole signature spelled out. */
export function holder(name: string, { kind }: Choice, { trait }: ClosureModel, callable: Callable): string {
  const { parameters, result, generics } = callable;
  const borrow = BORROWS[trait];
  const types = parameters.map(({ type }) => type);
  const names = parameters.map(({ name }) => name);
  const isAsync = kind.async === 'closure';
  const call = `${isAsync ? "impl for<'a> AsyncFn" : "for<'a> fn"}(${[`${borrow}H`, ...types].join(', ')}) -> ${result}`;
  const body = `move |${names.join(', ')}| call(${[`${borrow}held`, ...names].join(', ')})`;
  return `fn ${name}<${[...generics, 'H'].join(', ')}>(mut held: H, call: ${call})
    -> impl for<'a> ${callable.trait}(${types.join(', ')}) -> ${result} { ${isAsync ? `async ${body}.await` : body} }`;
}

/** The arguments of that function. `method` is the method's path. */
export function holderArguments(
  { receiver, kind, signature }: Choice,
  { holds, trait }: ClosureModel,
  { parameters }: Callable,
  method: string,
): string {
  const derefs = '*'.repeat(receiver.derefs ?? 0);
  const written = derefs + spell(receiver);
  const held = trait === 'FnOnce' ? 'held' : '(*held)';
  let position = 0;
  const [value, item] = {
    borrow: [BORROWS[trait] + written, `*${held}`],
    item: [written, held],
    root: [
      `(${rootTextOf(receiver)},${' index(),'.repeat(receiver.text.split('#').length - 1)})`,
      derefs + spell(receiver, () => `${held}.${++position}`, `${held}.0`),
    ],
  }[holds];
  const self = {
    '&self': `&${item}`,
    '&mut self': `&mut ${item}`,
    self: item,
    'self: Box<Self>': `Box::new(${item})`,
  }[kind.self];
  const names = parameters.map(({ name }) => `, ${name}`).join('');
  const call = `|held${names}| ${method}(${self}${names})`;
  // An `async` closure's body is not coerced to the expected type.
  const cast = signature.result.expected ? ` as ${signature.result.expected}` : '';
  return `${value}, ${kind.async === 'closure' ? `async ${call}.await${cast}` : call}`;
}

const BORROWS = { Fn: '&', FnMut: '&mut ', FnOnce: '' };
