import { CODE_PREFIX } from '../catalogue';
import type { Sources } from '../lines';
import type { RustcDiagnostic } from '../rustc-json';
import { bar, type Page } from './page';
import { isSamePlace, planOf, type Part, type RenderPlan } from './plan';
import { leadingSpan, pathLineColumn, renderSnippets } from './snippet';
import { styleOfLevel, withColor, withoutColor, type Paint } from './style';
import { renderSuggestion } from './suggestion';
import { harmless } from './text';

export interface RenderOptions {
  /** `short` is one line. The default is `human`. */
  format?: 'human' | 'short';
  color?: boolean;
  /** Longer source lines are cut. The default is 140, as in rustc. */
  width?: number;
  /** Supplies the lines between spans, which the JSON does not quote. */
  sources?: Sources;
}

/**
 * Prints a diagnostic as rustc does, with its final line breaks. Leave an earlier `rendered` in place: it is not
 * copied, but it tells how rustc chose to show each suggestion.
 */
export function renderRustc(diagnostic: RustcDiagnostic, options: RenderOptions = {}): string {
  const paint = options.color ? withColor : withoutColor;
  const plan = planOf(diagnostic);
  if (options.format === 'short') return renderShort(diagnostic, plan, paint);

  const { spans, parts } = plan;
  const lastLine = [spans, ...parts.map((part) => part.spans)]
    .flat()
    .filter(({ text }) => text.length > 0)
    .reduce((last, span) => Math.max(last, span.line_end), 0);
  const page: Page = {
    paint,
    gutter: String(lastLine).length,
    width: options.width ?? 140,
    sources: options.sources,
  };
  const path = spans.find((span) => span.is_primary)?.file_name;
  const rows = [
    headline(diagnostic, paint),
    ...renderSnippets(page, spans, styleOfLevel(diagnostic.level)),
    ...(parts.length > 0 ? [bar(page)] : []),
    ...parts.flatMap((part) => renderPart(page, part, path)),
  ];
  return `${rows.join('\n')}\n${diagnostic.level === 'failure-note' ? '' : '\n'}`;
}

function renderShort(diagnostic: RustcDiagnostic, { spans }: RenderPlan, paint: Paint): string {
  const primary = spans.filter((span) => spans.some((other) => other.is_primary && isSamePlace(span, other)));
  const labels = harmless(primary.flatMap(({ label }) => label || []).join(', '));
  const lead = leadingSpan(spans);
  const place = lead ? `${pathLineColumn(lead)}: ` : '';
  return `${place}${title(diagnostic, paint)}: ${harmless(diagnostic.message)}${labels && `: ${labels}`}\n`;
}

function headline(diagnostic: RustcDiagnostic, paint: Paint): string {
  if (diagnostic.level === 'failure-note') return paint('bold', harmless(diagnostic.message));
  const indent = title(diagnostic, withoutColor).length + 2;
  return title(diagnostic, paint) + paint('bold', `: ${hanging(diagnostic.message, indent)}`);
}

/** A lint's name is not shown as a code. */
function title({ level, code }: RustcDiagnostic, paint: Paint): string {
  const isShown = code && (/^E\d{4}$/.test(code.code) || code.code.startsWith(CODE_PREFIX));
  return paint(styleOfLevel(level), harmless(isShown ? `${level}[${code.code}]` : level));
}

function renderPart(page: Page, { kind, level, message, spans }: Part, path: string | undefined): string[] {
  const { paint, gutter } = page;
  if (spans.length === 0) {
    return [
      `${' '.repeat(gutter + 1)}${paint('gutter', '= ')}${paint('bold', level)}: ${hanging(message, gutter + level.length + 5)}`,
    ];
  }
  const style = styleOfLevel(level);
  return [
    `${paint(style, level)}: ${hanging(message, level.length + 2)}`,
    ...(kind === 'suggestion' ? renderSuggestion(page, spans, path) : renderSnippets(page, spans, style)),
  ];
}

function hanging(message: string, indent: number): string {
  return harmless(message).replaceAll('\n', `\n${' '.repeat(indent)}`);
}
