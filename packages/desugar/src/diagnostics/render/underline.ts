// Draws the rows under one source line: carets, labels, and the ends of brackets.
import type { SnippetMark } from './marks';
import { CellRow, type Style } from './style';

/** `marks` are placed as shown, from the first lane. `styleOf` gives each its colour. */
export function underline(marks: readonly SnippetMark[], styleOf: (mark: SnippetMark) => Style): CellRow[] {
  const tiers = assignTiers(marks.toSorted((a, b) => b.start - a.start));
  const lowest = Math.max(...tiers.map(({ tier }) => tier));
  let height = lowest === 0 ? 1 : lowest + 2;
  // Brackets that only open here need not cross: the outermost goes on top.
  if (marks.every(({ kind }) => kind === 'opens')) {
    for (const placed of tiers) placed.tier = lowest - placed.tier;
    height = lowest + 1;
  }
  const rows = Array.from({ length: height }, () => new CellRow());
  const drawDown = (column: number, from: number, to: number, style: Style): void => {
    for (const row of rows.slice(from, to)) row.put(column, '|', style);
  };

  for (const { mark, tier } of tiers.filter(({ mark }) => isBracketEnd(mark))) {
    rows[tier]?.put(mark.lane + 1, '_'.repeat(Math.max(0, mark.start - mark.lane - 1)), styleOf(mark));
  }
  for (const { mark, tier } of tiers) {
    if (mark.label || isBracketEnd(mark)) drawDown(mark.start, 0, tier + 1, styleOf(mark));
    if (mark.kind === 'opens') drawDown(mark.lane, tier + 1, height, styleOf(mark));
    if (mark.kind === 'closes') drawDown(mark.lane, 0, tier + 1, styleOf(mark));
  }
  for (const { mark, tier } of tiers) {
    if (tier === 0) rows[0]?.put(Math.max(mark.end, mark.start + 1) + 1, mark.label, styleOf(mark));
    else rows[tier + 1]?.put(mark.start, mark.label, styleOf(mark));
  }
  // Short marks are drawn over long ones, and primary marks over others.
  const byLength = tiers
    .map(({ mark }) => mark)
    .sort((a, b) => b.end - b.start - (a.end - a.start) || Number(a.isPrimary) - Number(b.isPrimary));
  for (const mark of byLength.filter(({ kind }) => kind !== 'passes')) {
    rows[0]?.put(
      mark.start,
      (mark.isPrimary ? '^' : '-').repeat(Math.max(1, mark.end - mark.start)),
      styleOf(mark),
    );
  }
  return rows;
}

/** Goes from right to left, and steps a tier down wherever a label or bracket would run into another. */
function assignTiers(marks: readonly SnippetMark[]): { mark: SnippetMark; tier: number }[] {
  let tier = 0;
  return marks.map((mark, index) => {
    const toTheLeft = marks.slice(index + 1);
    const isCovered = (other: SnippetMark): boolean =>
      crowds(other, mark, 0) && (other.label !== '' || other.start !== mark.start || other.end !== mark.end);
    if (tier === 0 && mark.label && toTheLeft.some(isCovered)) tier++;
    const placed = { mark, tier };
    if (toTheLeft.some((other) => needsNextTier(mark, other, placed.tier))) tier++;
    return placed;
  });
}

function needsNextTier(mark: SnippetMark, left: SnippetMark, tier: number): boolean {
  const takesRow = (which: SnippetMark): boolean => which.label !== '' || isBracketEnd(which);
  if (takesRow(mark) && takesRow(left) && (isBracketEnd(mark) || isBracketEnd(left))) return true;
  if (!left.label || !crowds(left, mark, left.label.length + 2)) return false;
  return mark.label !== '' || (tier === 0 && left.end <= mark.end);
}

function crowds(a: SnippetMark, b: SnippetMark, padding: number): boolean {
  return (b.start <= a.start && a.start < b.end) || (a.start <= b.start && b.start < a.end + padding);
}

function isBracketEnd({ kind }: SnippetMark): boolean {
  return kind === 'opens' || kind === 'closes';
}
