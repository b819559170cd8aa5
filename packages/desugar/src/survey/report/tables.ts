// The words and the order of a report, which text, Markdown and HTML share. Backticks mark code.
import { counted } from '../../words';
import type { Counts, Measure } from '../measures';

export interface ReportSection {
  title: string;
  rows: Row[];
}

export interface Row {
  label: string;
  example?: string;
  /** It shows their sum. */
  measures: readonly Measure[];
  /** The count that it is a share of. */
  of?: Measure;
  /** It is a part of the nearest row above that is not. */
  isPart?: boolean;
}

function part(measure: Measure, label: string, example?: string): Row {
  return { label, example, measures: [measure], of: 'closures', isPart: true };
}

function whole(label: string, parts: Row[]): Row[] {
  return [{ label, measures: parts.flatMap(({ measures }) => measures), of: 'closures' }, ...parts];
}

function row(measure: Measure, label: string, of?: Measure): Row {
  return { label, measures: [measure], of };
}

const DECLINED = whole('That shape, but the sugar would differ', [
  part('declined.receiver', 'The receiver is computed at each call', '|| a.get().m()'),
  part('declined.move', 'The sugar would capture differently', 'move |x| a.m(x)'),
  part('declined.field', 'A field has the name', '|| a.size()'),
  part('declined.annotation', 'An annotation matters', '|x: u8| a.m(x)'),
  part('declined.comment', 'A comment or attribute would be lost'),
  part('declined.context', 'It would mean something else there', '(|| a.m())()'),
]);

const NEAR_MISSES = whole('Near misses', [
  part('nearMisses.extraArgument', 'An extra argument', '|x| a.m(x, 2)'),
  part('nearMisses.fieldOfArgument', 'A field of the argument', '|x| a.m(x.id)'),
  part('nearMisses.ignoredArgument', 'An ignored argument', '|_| a.m()'),
  part('nearMisses.borrowedArgument', 'A borrowed or dereferenced argument', '|x| a.m(&x)'),
  part('nearMisses.computedArgument', 'A computed argument', '|x| a.m(x + 1)'),
  part('nearMisses.rearrangedArguments', 'Arguments swapped or repeated', '|x, y| a.m(y, x)'),
  part('nearMisses.discardedResult', 'A discarded result', '|x| { a.m(x); }'),
]);

const PLACEHOLDERS = whole('Further closures that `$0` could spell', [
  part('placeholders.methodCalls', 'Method calls', 'a.m($0, 2)'),
  part('placeholders.functionCalls', 'Function calls', 'f($0, 2)'),
]);

export const GROUPS = {
  declined: DECLINED[0]!.measures,
  nearMisses: NEAR_MISSES[0]!.measures,
  placeholders: PLACEHOLDERS[0]!.measures,
} as const;

export const SECTIONS: readonly ReportSection[] = [
  {
    title: 'Closures',
    rows: [
      row('closures', 'All closures'),
      { ...row('expressible', 'Expressible as a method value', 'closures'), example: '|x| a.m(x)' },
      row('unresolved.closures', 'That shape, but unresolved', 'closures'),
      ...DECLINED,
      ...NEAR_MISSES,
      row('otherClosures', 'Other closures', 'closures'),
    ],
  },
  {
    title: 'Other spellings',
    rows: [
      ...PLACEHOLDERS,
      {
        ...row(
          'spellings.gainedByExplicit',
          'Further closures that `a.m(...)` or `a.::m` could spell',
          'closures',
        ),
        example: '|| a.size()',
      },
      {
        ...row('spellings.beyondPath', 'Expressible closures that `a::m` could not spell', 'closures'),
        example: '|x| a.b.m(x)',
      },
      { ...row('spellings.traitCalls', 'Calls that `a.Trait::m()` could spell'), example: 'Trait::m(&a)' },
    ],
  },
  {
    title: 'Capture',
    rows: [
      row('capture.inferred', 'Closures that `--capture inferred` spells', 'closures'),
      row('capture.borrow', 'Closures that `--capture borrow` spells', 'closures'),
      part('capture.copiedByMove', 'Where `move` would change a copy'),
      part('capture.copiedByInferred', 'Where `inferred` would change a copy'),
      row('capture.move', 'Closures that `--capture move` spells', 'closures'),
    ],
  },
  {
    title: 'Autobox',
    rows: [
      row('autobox.methods', 'Methods that take `Box<Self>`'),
      row('autobox.calls', 'Calls of such methods'),
      {
        ...row('autobox.shortened', 'Calls that autobox would shorten'),
        example: 'Box::new(x).m()',
        isPart: true,
      },
    ],
  },
  {
    title: 'Other pointers',
    rows: [
      row('otherPointers.methods', 'Methods that take `Rc`, `Arc` or a pinned `Box`'),
      row('otherPointers.calls', 'Calls of such methods'),
      {
        ...row('otherPointers.shortened', 'Calls that `--pointers` would shorten'),
        example: 'Rc::new(x).m()',
        isPart: true,
      },
    ],
  },
  {
    title: 'Conflicts',
    rows: [
      row('conflicts.names', 'Names that are both a field and a method'),
      row('conflicts.field', 'Uses that `--conflicts field` flags'),
      row('conflicts.typed', 'Uses that `--conflicts typed` flags'),
      row('conflicts.strict', 'Uses that `--conflicts strict` flags'),
      row('conflicts.gainedByTyped', 'Further closures that `typed` could spell'),
    ],
  },
  {
    title: 'Unresolved',
    rows: [
      row('unresolved.dots', 'Field accesses and method calls', 'dots'),
      row('unresolved.closures', 'Closures that may be expressible', 'closures'),
      row('unresolved.hiddenClosures', 'Uncounted closures in macros, estimated'),
      row('unresolved.boxedCalls', 'Calls on a new pointer that may be shortened'),
      row('unresolved.conflictUses', 'Uses of a shared name that may be flagged'),
      row('unresolved.bodies', 'Bodies that nest too deeply'),
      row('unresolved.files', 'Files that could not be read', 'files'),
    ],
  },
];

/** The columns of the table of crates, after the name. */
export const COLUMNS: readonly { heading: string; cell(counts: Counts): string }[] = [
  column('Lines', ['lines']),
  column('Closures', ['closures']),
  column('Expressible', ['expressible']),
  { heading: 'Share', cell: (counts) => percent(counts.expressible, counts.closures) },
  column('Unresolved', ['unresolved.closures']),
  column('Near misses', GROUPS.nearMisses),
  column('`$0`', GROUPS.placeholders),
  { heading: 'Autobox', cell: (counts) => slashed(counts, 'autobox.methods', 'autobox.shortened') },
  column('Names', ['conflicts.names']),
  {
    heading: 'Flagged',
    cell: (counts) => slashed(counts, 'conflicts.field', 'conflicts.typed', 'conflicts.strict'),
  },
];

export const COLUMN_NOTE =
  'Unresolved: closures that may be expressible too. Autobox: `Box<Self>` methods / calls shortened. ' +
  'Names: both a field and a method. Flagged: their uses, under `field` / `typed` / `strict`.';

export function summaryOf(
  crates: number,
  { lines, files, closures, expressible, ...rest }: Counts,
): string[] {
  const unresolved = rest['unresolved.closures'];
  const share = closures > 0 ? ` (${percent(expressible, closures)})` : '';
  const doubt = unresolved > 0 ? `, and perhaps ${number(unresolved)} more that could not be resolved` : '';
  return [
    `${counted(crates, 'crate')}, ${counted(files, 'file')}, ${counted(lines, 'line')}.`,
    `Method values could spell ${number(expressible)} of ${counted(closures, 'closure')}${share}${doubt}.`,
  ];
}

export function valueOf(counts: Counts, measures: readonly Measure[]): number {
  return measures.reduce((sum, measure) => sum + counts[measure], 0);
}

export function shareOf(counts: Counts, { measures, of }: Row): string {
  return of ? percent(valueOf(counts, measures), counts[of]) : '';
}

export function number(value: number): string {
  return value.toLocaleString('en-US');
}

/** Nothing where there is no whole. */
export function percent(value: number, total: number): string {
  if (total === 0) return '';
  const text = ((100 * value) / total).toFixed(1);
  return value > 0 && text === '0.0' ? '<0.1%' : `${text}%`;
}

function column(heading: string, measures: readonly Measure[]): (typeof COLUMNS)[number] {
  return { heading, cell: (counts) => number(valueOf(counts, measures)) };
}

function slashed(counts: Counts, ...measures: Measure[]): string {
  return measures.map((measure) => number(counts[measure])).join('/');
}
