import type { Unresolved } from '../sites/finding';
import { help, note, type Draft } from './draft';
import { DOUBTS } from './why';

export function unresolvedDraft(finding: Unresolved, text: string): Draft {
  const { span, receiver, doubt, undefinedName, similar, missingImport } = finding;
  const expansion = possibleExpansion(finding, text);
  const isMistake = undefinedName ?? similar ?? missingImport;
  return {
    level: 'warning',
    message: headlineOf(finding),
    span,
    label: 'left as written',
    related: [
      undefinedName
        ? { at: undefinedName.span, message: 'not found in this scope' }
        : { at: receiver, message: REASONS[doubt] },
    ],
    notes: [
      ...(expansion ? [note(`${expansion.condition}, this becomes \`${expansion.code}\``)] : []),
      ...(isMistake ? [] : [help(ASK_RUSTC)]),
    ],
    fixes: fixesOf(finding),
  };
}

const REASONS: Record<Unresolved['doubt'], string> = {
  ...DOUBTS,
  'in-macro': 'only rustc can tell what a macro makes of this',
  'not-parsed': 'the code around this does not parse',
};

const ASK_RUSTC =
  'the command line can settle this by asking rustc, with `--resolver auto` or `--resolver compiler`';

/** A longer receiver is left out of a message. */
const LONGEST_RECEIVER = 40;

/** What the dot would become if it were sugar. `…` stands for what only the method's signature can tell. */
export function possibleExpansion(
  { name, receiver, expression, span, use, doubt, isUnlikely }: Unresolved,
  text: string,
): { condition: string; code: string } | undefined {
  if (doubt === 'no-method' || isUnlikely) return undefined;
  const written = text.slice(receiver.start, receiver.end);
  const value = written.length > LONGEST_RECEIVER || /[\n`]/.test(written) ? '…' : written;
  const list = use === 'call' && text.startsWith('()', expression.end) ? '()' : '(…)';
  const call = text.slice(span.start, expression.end).replace(/\s+/g, ' ') + list;
  const condition = `if \`${name}\` is a method`;
  switch (use) {
    case 'value':
      return { condition, code: `|…| ${value}.${call}` };
    case 'evaluated-value':
      return { condition, code: `{ let recv = ${value}; move |…| recv.${call} }` };
    case 'path':
      return { condition: `if \`${value}\` is a variable`, code: `|…| ${value}.${call}` };
    case 'callee':
      return { condition, code: `${value}.${call}` };
    case 'call':
      return { condition: `if \`${name}\` takes \`self: Box<Self>\``, code: `Box::new(${value}).${call}` };
    default:
      return undefined;
  }
}

function headlineOf({ name, use, undefinedName, receiverType }: Unresolved): string {
  if (receiverType)
    return `no ${use === 'call' ? '' : 'field or '}method \`${name}\` was found for \`${receiverType}\``;
  const question =
    use === 'call' ? 'needs its receiver boxed' : use === 'path' ? 'is a method' : 'is a field or a method';
  return undefinedName
    ? `\`${undefinedName.name}\` is not defined, so it is not known whether \`${name}\` ${question}`
    : `cannot tell whether \`${name}\` ${question}`;
}

function fixesOf({ span, similar, missingImport }: Unresolved): Draft['fixes'] {
  if (similar)
    return [{ message: `there is a ${similar.kind} with a similar name`, span, text: similar.name }];
  if (!missingImport) return [];
  const { path, place } = missingImport;
  return [{ message: 'import it from the standard library', span: place, text: `use ${path};\n` }];
}
