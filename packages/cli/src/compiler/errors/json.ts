// The shape of rustc's JSON messages. What their words mean is in `wording.ts`.
import type { RustcDiagnostic, RustcSpan } from '@dotsugar/desugar';

/** One line of rustc's standard error. */
export type Message = { line: string } & (
  | { kind: 'diagnostic'; diagnostic: RustcDiagnostic }
  /** A file is ready. Cargo starts the crates that wait for it. */
  | { kind: 'artifact'; emit: string }
  | { kind: 'other' }
);

export function parseMessage(line: string): Message {
  try {
    const json = line.startsWith('{') ? JSON.parse(line) : {};
    if (Array.isArray(json.spans) && Array.isArray(json.children))
      return { kind: 'diagnostic', diagnostic: json, line };
    if (typeof json.artifact === 'string') return { kind: 'artifact', emit: json.emit, line };
  } catch {
    // A procedural macro may print anything.
  }
  return { kind: 'other', line };
}

export function diagnosticsIn(messages: readonly Message[]): RustcDiagnostic[] {
  return messages.flatMap((message) => (message.kind === 'diagnostic' ? [message.diagnostic] : []));
}

export function codeOf({ code }: RustcDiagnostic): string {
  return code?.code ?? '';
}

export function hasCode(diagnostic: RustcDiagnostic, ...codes: string[]): boolean {
  return codes.includes(codeOf(diagnostic));
}

export function isLint(diagnostic: RustcDiagnostic): boolean {
  return /^[a-z]/.test(codeOf(diagnostic));
}

export function primarySpanOf({ spans }: RustcDiagnostic): RustcSpan | undefined {
  return spans.find((span) => span.is_primary);
}

/** The outermost invocation that a span was expanded from. */
export function invocationOf(span: RustcSpan): RustcSpan | undefined {
  return span.expansion ? (invocationOf(span.expansion.span) ?? span.expansion.span) : undefined;
}

/** Tells apart the expansions of one macro body. */
export function backtraceOf(span: RustcSpan | undefined): string {
  const call = span?.expansion?.span;
  return call ? `${call.file_name}:${call.byte_start} ${backtraceOf(call)}` : '';
}

/** The code that a span marks. */
export function textOf(span: RustcSpan | undefined): string {
  const lines = span?.text.map(({ text, highlight_start: start, highlight_end: end }) =>
    [...text].slice(start - 1, end - 1).join(''),
  );
  return lines?.join('\n') ?? '';
}
