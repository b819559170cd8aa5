const ESCAPES = {
  plain: '',
  bold: '\x1b[1m',
  gutter: '\x1b[1m\x1b[94m',
  error: '\x1b[1m\x1b[91m',
  warning: '\x1b[1m\x1b[33m',
  note: '\x1b[1m\x1b[92m',
  help: '\x1b[1m\x1b[96m',
  added: '\x1b[92m',
  removed: '\x1b[91m',
} as const;

export type Style = keyof typeof ESCAPES;

export type Paint = (style: Style, text: string) => string;

export const withColor: Paint = (style, text) =>
  style === 'plain' || !text ? text : `${ESCAPES[style]}${text}\x1b[0m`;

export const withoutColor: Paint = (_, text) => text;

export function styleOfLevel(level: string): Style {
  return level === 'warning' || level === 'note' || level === 'help' ? level : 'error';
}

export function withoutEscapes(text: string): string {
  // eslint-disable-next-line no-control-regex
  return text.replace(/\x1b\[[\d;]*m/g, '');
}

/** A line of output whose cells are written in any order. */
export class CellRow {
  private readonly cells: ({ character: string; style: Style } | undefined)[] = [];

  put(column: number, text: string, style: Style): this {
    let at = column;
    for (const character of text) this.cells[at++] = { character, style };
    return this;
  }

  toText(paint: Paint): string {
    const runs: { text: string; style: Style }[] = [];
    for (const cell of this.cells) {
      const { character, style } = cell ?? { character: ' ', style: 'plain' };
      const last = runs.at(-1);
      if (last?.style === style) last.text += character;
      else runs.push({ text: character, style });
    }
    return runs.map(({ style, text }) => paint(style, text)).join('');
  }
}
