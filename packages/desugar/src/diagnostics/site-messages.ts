import type { Definition } from '../sites/explanation';
import type { Ambiguous, CannotAutobox, NotCalled, NotCalledPosition } from '../sites/finding';
import { help, note, type Draft } from './draft';
import { inManifest } from './syntax-messages';
import { blankArguments, CALL_IT } from './written-out';

export function ambiguousDraft(finding: Ambiguous, text: string): Draft {
  const { level, span, name, field, method } = finding;
  const definitions = definedAt(field, method);
  return {
    level,
    message: `\`${name}\` is both a field and a method`,
    span,
    label: ambiguousLabel(finding),
    related: definitions.related,
    notes: [
      note(AMBIGUITIES[finding.reason]),
      ...definitions.notes,
      ...(finding.asValue ? [help('to use the field, rename it, or bind it with a pattern')] : []),
    ],
    fixes: ambiguousFixes(finding, text),
  };
}

const AMBIGUITIES: Record<Ambiguous['reason'], string> = {
  'callable-field': 'a function is expected here, and both are callable',
  'data-field': 'a function is expected here; `--conflicts typed` would take the method',
  strict: '`--conflicts strict` rejects a name that could mean either',
};

function ambiguousLabel({ reason, level }: Ambiguous): string {
  if (reason === 'data-field') return 'the field is not callable';
  return level === 'warning' ? 'taken as the field' : 'either could be meant';
}

function ambiguousFixes(finding: Ambiguous, text: string): Draft['fixes'] {
  const { expression: span, methodParameters, fieldParameters, asValue, isInsideMethod } = finding;
  const written = text.slice(span.start, span.end);
  if (asValue) {
    const asMethod = { message: 'to use the method, call it', span, text: `${written}()` };
    const asField = { message: "to use the field's value, clone it", span, text: `${written}.clone()` };
    return [
      ...(asValue.canCall && !isInsideMethod ? [asMethod] : []),
      ...(asValue.canClone ? [asField] : []),
    ];
  }
  // After a closure's body, these would apply to the call and not to the closure.
  const isOperand = /^\s*(?:as\b|[-+*/%^&|<>!=.[?])/.test(
    text.slice(span.end, span.end + 200).replace(/\/\/.*|\/\*.*?\*\//g, ''),
  );
  const fit = (bare: string): string => {
    const closure = finding.needsMove ? `move ${bare}` : bare;
    return isOperand ? `(${closure})` : closure;
  };
  const asMethod = {
    message: 'to use the method, call it in a closure',
    span,
    text: fit(closureCalling(written, methodParameters)),
  };
  return [
    ...(isInsideMethod ? [] : [asMethod]),
    {
      message: fieldParameters
        ? 'to use the field, call it in a closure'
        : 'if the field is meant to hold a function, change its type and call it',
      span,
      text: fit(closureCalling(`(${written})`, fieldParameters ?? methodParameters)),
    },
  ];
}

function closureCalling(callee: string, parameters: readonly string[]): string {
  return `|${parameters.join(', ')}| ${callee}(${parameters.join(', ')})`;
}

/** The fix that adds the parentheses. There is none where the method would call itself. */
export function callFixes({
  expression: { end },
  arity,
  isInsideMethod,
}: Pick<NotCalled, 'expression' | 'arity' | 'isInsideMethod'>): Draft['fixes'] {
  return isInsideMethod ? [] : [{ message: CALL_IT, span: { start: end, end }, text: blankArguments(arity) }];
}

const POSITIONS: Record<NotCalledPosition, string> = {
  arithmetic: 'cannot be used in arithmetic',
  comparison: 'cannot be compared',
  logic: 'cannot be used in logic',
  cast: 'cannot be cast',
  range: 'cannot be the bound of a range',
  dereference: 'cannot be dereferenced',
  condition: 'cannot be a condition',
  scrutinee: 'cannot be matched against a pattern',
  index: 'cannot be an index',
  'array-length': 'cannot be the length of an array',
  iterable: 'cannot be iterated over',
  'format-argument': 'cannot be formatted',
  'assignment-target': 'cannot be assigned to',
  postfix: 'cannot be followed directly by `.`, `[` or `?`',
  statement: 'does nothing as a statement',
  'expected-type': 'cannot have the type that is expected here',
};

function notCalledFixes(finding: NotCalled, text: string): Draft['fixes'] {
  const { position, pointer, expression: span } = finding;
  if (!pointer) return position === 'assignment-target' ? [] : callFixes(finding);
  const written = text.slice(span.start, span.end);
  const wrapped = pointer.startsWith('&') ? pointer + written : `${pointer}(${written})`;
  return [{ message: 'put the closure behind a pointer', span, text: wrapped }];
}

/** What follows the name in `words.collect<Vec<_>>()`. */
const BARE_GENERICS = /^\s*<(?:[\w\s:,<>'*()[\]]|&(?!& )|; *\w+\])+>\s*[(),;]/;

export function notCalledDraft(finding: NotCalled, text: string): Draft {
  const { span, name, position, method, expected, isInsideMethod } = finding;
  const { end } = finding.expression;
  if (position === 'comparison' && BARE_GENERICS.test(text.slice(end, end + 200))) {
    const message = 'write `::<...>` for generic arguments in an expression';
    return {
      message: `the generic arguments of \`${name}\` are read as a comparison`,
      span,
      fixes: [{ message, span: { start: end, end }, text: '::' }],
    };
  }
  const definition = definedAt(method);
  return {
    message: `method \`${name}\` is not called`,
    span,
    label: 'a method, not a field',
    related: definition.related,
    notes: [
      ...definition.notes,
      note(`a method value is a closure, so it ${POSITIONS[position]}${expected ? `, \`${expected}\`` : ''}`),
      ...(isInsideMethod
        ? [note(`this is the body of \`${name}\`, and \`self\` has no field of that name`)]
        : []),
      ...(position === 'postfix' ? [help('to mean the closure, put the method value in parentheses')] : []),
    ],
    fixes: notCalledFixes(finding, text),
  };
}

export function cannotAutoboxDraft(finding: CannotAutobox): Draft {
  const { span, name, receiver, method } = finding;
  const definition = definedAt(method);
  const { cause, ofReceiver, advice } = wordsForRefusal(finding);
  return {
    message: `cannot autobox the receiver of \`${name}\`: ${cause}`,
    span,
    label: `takes \`self\` in ${finding.reason === 'pointer-off' ? 'a pointer' : 'a box'}`,
    related: [{ at: receiver, message: ofReceiver }, ...definition.related],
    notes: [...definition.notes, help(advice)],
  };
}

function wordsForRefusal(finding: CannotAutobox): { cause: string; ofReceiver: string; advice: string } {
  const type = `\`${finding.valueType}\``;
  const ofReceiver = `this has type ${type}`;
  switch (finding.reason) {
    case 'not-owned':
      return {
        cause: 'it is not owned',
        ofReceiver: `the ${type} is behind a reference or pointer, and is not \`Copy\``,
        advice: 'take the value by ownership, or clone it first',
      };
    case 'unsized':
      return {
        cause: 'it is unsized',
        ofReceiver: `the size of ${type} is not known at compile time`,
        advice: `hold the value as a \`Box<${finding.valueType}>\` from the start`,
      };
    case 'not-annotated':
      return {
        cause: 'the method is not marked `#[autobox]`',
        ofReceiver,
        advice:
          'under `--autobox annotated`, mark the method or its trait `#[autobox]`, or write `Box::new` yourself',
      };
    case 'off':
      return {
        cause: '`--autobox off` is set',
        ofReceiver,
        advice: 'pass `--autobox all`, or write `Box::new` yourself',
      };
    case 'pointer-off': {
      const pointers = [...new Set(['box', ...finding.pointers])];
      const setting = `pointers = [${pointers.map((pointer) => `"${pointer}"`).join(', ')}]`;
      return {
        cause: `it needs \`--pointers ${finding.pointers.join(',')}\``,
        ofReceiver,
        advice: `pass \`--pointers ${pointers.join(',')}\`, or set ${inManifest(setting)}`,
      };
    }
  }
}

/** Points at each definition in the user's code, and quotes those of the standard library. */
function definedAt(...definitions: (Definition | undefined)[]): Required<Pick<Draft, 'related' | 'notes'>> {
  const known = definitions.filter((definition) => definition !== undefined);
  return {
    related: known.flatMap(({ kind, location }) =>
      location ? [{ at: location, message: `the ${kind} is defined here` }] : [],
    ),
    notes: known
      .filter(({ location }) => !location)
      .map(({ kind, owner, signature }) => note(`the ${kind} is \`${signature}\`, of \`${owner}\``)),
  };
}
