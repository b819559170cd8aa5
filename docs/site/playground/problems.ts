import type { Fix, SourceRange, Span } from '@dotsugar/desugar';
import { button, byId, element, prose } from '../dom';
import type { Choice } from './advice';
import { mergeProblems, type SidedProblem } from './compare';
import type { Problem, Result } from './protocol';
import { sideBadge } from './status';

export interface ProblemActions {
  reveal(span: Span): void;
  applyFix(problem: Problem, fix: Fix): void;
  define(): void;
  /** Without a side, for all. */
  choose(choice: Choice, side: number | undefined): void;
}

export function showProblems(results: readonly Result[], actions: ProblemActions): void {
  const listed = mergeProblems(results.map(({ problems }) => problems));
  const hidden = Math.max(...results.map(({ problemCount, problems }) => problemCount - problems.length));
  const count = byId('problem-count');
  count.textContent = String(listed.length + hidden);
  count.className = `count ${listed[0]?.problem.level ?? ''}`;
  const remark = hidden > 0 ? `And ${hidden} more.` : listed.length === 0 && quietRemark(results);
  byId('problems').replaceChildren(
    ...listed.map((sided) => problemCard(sided, actions)),
    ...(remark ? [element('p', { className: 'empty' }, remark)] : []),
    ...doubtList(results[0]!, listed.length === 0, actions),
  );
}

function quietRemark(results: readonly Result[]): string | undefined {
  if (results.some(({ hasUnparsed }) => hasUnparsed))
    return 'Part of the code does not parse, so sugar there is not expanded.';
  if (results[0]!.doubtCount > 0) return undefined;
  return results.some(({ sites }) => sites.length > 0)
    ? 'No problems. Types and borrows are for rustc to check.'
    : 'No problems, and no sugar to expand. Types and borrows are for rustc to check.';
}

/** A paste that uses another crate has dozens of these, so they are folded away unless one can be acted on. */
function doubtList({ doubts, doubtCount }: Result, isAlone: boolean, actions: ProblemActions): HTMLElement[] {
  if (doubtCount === 0) return [];
  const names = [...new Set(doubts.map(({ name }) => `\`${name}\``))];
  const title = `Not resolved, but most likely plain Rust: ${names.slice(0, 8).join(', ')}${names.length > 8 ? ', …' : ''}`;
  const list = element('details', { className: 'doubts' }, element('summary', {}, ...prose(title)));
  const fill = (): void => {
    if (list.children.length === 1)
      list.append(...doubts.map((problem) => problemCard({ problem }, actions)));
  };
  list.addEventListener('toggle', fill);
  list.open = isAlone && doubts.some(({ canDefine, fixes }) => canDefine || fixes.length > 0);
  if (list.open) fill();
  return [list];
}

/** One diagnostic, for the list and for the editor's tooltip. */
export function problemCard({ problem, side }: SidedProblem, actions: ProblemActions): HTMLElement {
  const { code, level, message, labels, notes, fixes, canDefine, choice } = problem;
  const entry = element(
    'a',
    { href: `diagnostics.html#${code}`, target: '_blank', title: 'Read about it in the manual' },
    `dotsugar::${code}`,
  );
  const row = (lead: Node, text: string): HTMLElement =>
    element('li', {}, lead, element('span', {}, ...prose(text)));
  const offer = (title: Node | string, text: string, act: () => void): HTMLElement =>
    button('fix', act, element('strong', {}, title), element('span', {}, ...prose(text)));
  const offers = fixes.map((fix) =>
    offer(element('code', {}, fix.edits.map(({ text }) => text).join(' … ')), fix.message, () =>
      actions.applyFix(problem, fix),
    ),
  );
  if (canDefine)
    offers.push(offer('Add definitions', 'made up to fit this code, for you to edit', actions.define));
  if (choice) {
    const title = `Choose ${choice.name}: ${choice.values.join(', ')}`;
    offers.push(offer(title, 'in the options above', () => actions.choose(choice, side)));
  }

  return element(
    'div',
    { className: `problem ${level}` },
    element(
      'p',
      {},
      side !== undefined && sideBadge(side),
      element('b', {}, level),
      element('span', {}, ...prose(message)),
      entry,
    ),
    offers.length > 0 && element('div', { className: 'fixes' }, ...offers),
    element(
      'ul',
      {},
      ...labels.map((label) => row(placeButton(label, actions), label.message)),
      ...notes.map((note) => row(element('i', {}, note.level), note.message)),
    ),
  );
}

export function placeButton(range: SourceRange, actions: Pick<ProblemActions, 'reveal'>): HTMLElement {
  const place = button('place', () => actions.reveal(range), `${range.line}:${range.column}`);
  place.ariaLabel = `Go to line ${range.line}, column ${range.column}`;
  return place;
}
