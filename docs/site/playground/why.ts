import { byId, element, prose } from '../dom';
import { placeButton, type ProblemActions } from './problems';
import type { Explained } from './protocol';
import { sideBadge } from './status';

/** `side` is given while two sets of options are compared. */
export function showWhy(
  explained: Explained | undefined,
  side: number | undefined,
  actions: Pick<ProblemActions, 'reveal'>,
): void {
  const panel = byId('why');
  if (!explained) {
    panel.replaceChildren(
      element(
        'p',
        { className: 'empty' },
        'Select any site or field, in any pane, to see what it means and why.',
      ),
    );
    return;
  }
  const rows = explained.lines.flatMap(({ topic, text, definedAt }) => [
    element('dt', {}, topic),
    element(
      'dd',
      {},
      ...prose(text),
      ...(definedAt ? [', defined at ', placeButton(definedAt, actions)] : []),
    ),
  ]);
  panel.replaceChildren(
    element(
      'p',
      { className: 'summary' },
      side !== undefined && sideBadge(side),
      ...prose(explained.summary),
    ),
    element('dl', {}, ...rows),
  );
}
