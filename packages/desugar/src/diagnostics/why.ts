import type { CaptureReason, Definition, Doubt, Explanation } from '../sites/explanation';
import type { SourceRange } from './diagnostic';
import { sourceRangeOf } from './draft';
import type { Sources } from './lines';

/** An explanation in words. Code stands between backticks. */
export interface Why {
  summary: string;
  lines: WhyLine[];
}

export interface WhyLine {
  topic:
    'receiver' | 'autoderef' | 'field' | 'method' | 'autoref' | 'autobox' | 'rival' | 'closure' | 'doubt';
  text: string;
  /** Where a field or method is defined, outside the standard library. */
  definedAt?: SourceRange;
}

export const DOUBTS: Record<Doubt, string> = {
  'unknown-type': "the receiver's type is not known",
  'hidden-deref': 'a macro or derive could give this type a `Deref` that leads to such a field',
  'no-method': 'no method of this name was found for this type',
  'several-methods': 'several methods could be meant',
};

const MEANINGS: Record<Explanation['meaning'], string> = {
  field: 'is a field',
  'method-value': 'is a method value',
  'method-call': 'is an ordinary method call',
  autobox: 'is a call that boxes its receiver',
  unknown: 'is not resolved, and is left as written',
};

const CAPTURES: Record<CaptureReason, string> = {
  'stays-local': "not `move`: it does not outlive the receiver's scope",
  returned: "`move`: it is returned, so it outlives the receiver's scope",
  'static-bound': "`move`: it must be `'static`",
  stored: "`move`: it is stored in something that outlives the receiver's scope",
  'evaluated-once': '`move`: it owns the receiver, which is evaluated once, where it is written',
  reborrows: 'not `move`: it borrows through a `&mut` that other code uses too',
  'always-borrow': 'not `move`: `--capture borrow` is set',
  'always-move': '`move`: `--capture move` is set',
};

/** Words an explanation, for `dotsugar explain` and the playground alike. */
export function describeWhy(explanation: Explanation, sources: Sources): Why {
  const { name, meaning, steps, chosen, autoref, rival, capture, doubt } = explanation;
  const lines = steps.map((type, index): WhyLine => ({
    topic: index === 0 ? 'receiver' : 'autoderef',
    text: type === '_' ? 'a type that is not known' : `\`${type}\``,
  }));
  if (chosen) lines.push({ topic: chosen.kind, ...definitionLine(chosen, '', sources) });
  if (autoref) lines.push({ topic: 'autoref', text: `the call borrows the receiver with \`${autoref}\`` });
  if (meaning === 'autobox') {
    lines.push({
      topic: 'autobox',
      text: 'ordinary lookup finds no such method, and this one takes `self` in a pointer',
    });
  }
  if (rival) lines.push({ topic: 'rival', ...definitionLine(rival, `the ${rival.kind} `, sources) });
  if (capture) lines.push({ topic: 'closure', text: CAPTURES[capture] });
  if (doubt) lines.push({ topic: 'doubt', text: DOUBTS[doubt] });
  return { summary: `\`${name}\` ${MEANINGS[meaning]}`, lines };
}

/** The words as lines of plain text. */
export function formatWhy({ summary, lines }: Why): string {
  const rows = lines.map(({ topic, text, definedAt: at }) => {
    return `${topic.padStart(11)}: ${text}${at ? `, defined at ${at.path}:${at.line}:${at.column}` : ''}\n`;
  });
  return `${summary}\n${rows.join('')}`;
}

function definitionLine(
  { signature, owner, location }: Definition,
  lead: string,
  sources: Sources,
): Omit<WhyLine, 'topic'> {
  const text = `${lead}\`${signature}\` of \`${owner}\``;
  return location
    ? { text, definedAt: sourceRangeOf(location, sources) }
    : { text: `${text}, in the standard library` };
}
