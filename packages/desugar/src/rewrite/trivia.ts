import type { Span } from '../span';
import { replace, type Patch } from './patch';

/** Replaces the tokens in a span, and leaves its comments and line breaks where they are. */
export function replaceTokens(text: string, span: Span, replacement: string): Patch[] {
  const [first = { start: span.start, end: span.start }, ...rest] = tokenRuns(text, span);
  return [replace(first, replacement), ...rest.map((run) => replace(run, ''))];
}

/** A copy of the code with no comment or line break. */
export function onOneLine(code: string): string {
  return tokenRuns(code, { start: 0, end: code.length })
    .map(({ start, end }) => code.slice(start, end))
    .join(' ');
}

// After a line break, `///` and `//!` can only be the margin of a doc test.
const LEXEME = /(?<literal>"(?:[^"\\\n]|\\.)*"|'"')|\r?\n\s*(?:\/\/[/!][ \t]*)?|\/\/[^\r\n]*|\/\*/g;

/** The stretches of a span between its comments and line breaks. */
export function tokenRuns(text: string, span: Span): Span[] {
  const code = text.slice(span.start, span.end);
  const runs: Span[] = [];
  let start = 0;
  const endRun = (end: number): void => {
    if (code.slice(start, end).trim()) runs.push({ start: span.start + start, end: span.start + end });
  };

  LEXEME.lastIndex = 0;
  for (let match = LEXEME.exec(code); match; match = LEXEME.exec(code)) {
    if (match.groups?.literal) continue;
    endRun(match.index);
    if (match[0] === '/*') LEXEME.lastIndex = blockCommentEnd(code, LEXEME.lastIndex);
    start = LEXEME.lastIndex;
  }
  endRun(code.length);
  return runs;
}

function blockCommentEnd(code: string, inside: number): number {
  let depth = 1;
  for (const { 0: mark, index } of code.slice(inside).matchAll(/\/\*|\*\//g)) {
    depth += mark === '/*' ? 1 : -1;
    if (depth === 0) return inside + index + mark.length;
  }
  return code.length;
}
