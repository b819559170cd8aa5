import type { ClosureSignature, MethodValueSite } from '../sites/site';
import type { Wrapper } from './autobox';

/** The closure's text on each side of its call. `whole` is a variable that it must capture in one piece. */
export function closureWrapper(text: string, { closure, span }: MethodValueSite, whole?: string): Wrapper {
  const { parameters, isAsync, isMove, resultType, signature } = closure;
  const list = parameters.map(({ name, annotation }) => (annotation ? `${name}: ${annotation}` : name));
  const head = `${isAsync ? 'async ' : ''}${isMove ? 'move ' : ''}|${list.join(', ')}| `;
  const before = head + (whole ? `{ let _ = &${whole}; ` : '');
  const after = (isAsync ? '.await' : '') + (resultType ? ` as ${resultType}` : '') + (whole ? ' }' : '');
  if (!signature) return { before, after };
  return {
    before: `{ ${identityCall(signature, text.slice(span.start, span.end))}${before}`,
    after: `${after}) }`,
  };
}

/** The function's parameter has the function's own name, which no constant can then take. */
function identityCall({ bound, generics }: ClosureSignature, written: string): string {
  let [name, type] = ['typed', 'F'];
  while (written.includes(name)) name += '_';
  while (new RegExp(`\\b${type}\\b`).test(bound)) type += 'n0';
  const parameters = [...generics, `${type}: ${bound}`].join(', ');
  return `fn ${name}<${parameters}>(${name}: ${type}) -> ${type} { ${name} } ${name}(`;
}
