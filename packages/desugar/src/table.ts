// Tables as text, for the survey, the round trips and the benchmarks. The first row is the heading.

type Rows = readonly (readonly string[])[];
type IsRight = (column: number) => boolean;

export function plainTable(rows: Rows, isRight: IsRight): string {
  return padded(rows, isRight)
    .map((row) => row.join('  ').trimEnd())
    .join('\n');
}

export function markdownTable(rows: Rows, isRight: IsRight = () => false): string {
  const [heading = [], ...body] = padded(rows, isRight);
  const rule = heading.map(({ length }, column) => '-'.repeat(length - 1) + (isRight(column) ? ':' : '-'));
  return [heading, rule, ...body].map((row) => `| ${row.join(' | ')} |`).join('\n');
}

function padded(rows: Rows, isRight: IsRight): string[][] {
  const widths: number[] = [];
  for (const row of rows)
    row.forEach((cell, index) => (widths[index] = Math.max(widths[index] ?? 0, cell.length)));
  return rows.map((row) =>
    row.map((cell, index) => (isRight(index) ? cell.padStart(widths[index]!) : cell.padEnd(widths[index]!))),
  );
}
