// The parts of the page that sum up a result.
import { counted } from '@dotsugar/desugar';
import { byId, element, prose } from '../dom';
import type { Result } from './protocol';

export function showSummary({ sites }: Result, milliseconds: number): void {
  byId('summary').textContent =
    `${counted(sites.length, 'site')} · ${Math.max(1, Math.round(milliseconds))} ms`;
  for (const id of ['previous-site', 'next-site']) byId<HTMLButtonElement>(id).disabled = sites.length === 0;
}

export function showDifferenceCount(count: number): void {
  const next = byId<HTMLButtonElement>('differences');
  next.textContent =
    count === 0 ? 'No difference' : `${counted(count, 'line')} ${count === 1 ? 'differs' : 'differ'}`;
  next.disabled = count === 0;
}

export function showNotice(message: string | undefined): void {
  byId('notice').hidden = message === undefined;
  byId('notice-text').replaceChildren(...prose(message ?? ''));
}

export function sideBadge(side: number): HTMLElement {
  const letter = side === 0 ? 'A' : 'B';
  return element('span', { className: 'side', title: `Under options ${letter}` }, letter);
}
