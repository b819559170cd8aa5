import { isatty } from 'node:tty';
import {
  createSources,
  diagnose,
  diagnoseEncoding,
  LIMITS,
  renderRustc,
  rustcSpan,
  toRustc,
  type Diagnostic,
  type RenderOptions,
  type RustcDiagnostic,
  type Sources,
} from '@dotsugar/desugar';
import type { MessageFlags } from './arguments/flags';
import type { FailureDetails } from './failure';
import type { Unreadable } from './project';
import { printError, STDERR, usesColor } from './streams';

/** Prints to stderr in the format that the flags ask for, and counts the errors and warnings. */
export class Reporter {
  errors = 0;
  warnings = 0;
  #rendering: RenderOptions | undefined;

  constructor(private readonly flags: Partial<MessageFlags> = {}) {}

  diagnostic(diagnostic: Diagnostic, sources: Sources): void {
    const isDenied = diagnostic.level === 'warning' && this.flags['deny-warnings'];
    this.#print(toRustc(isDenied ? denied(diagnostic) : diagnostic, sources, this.#options()));
  }

  /** A message that has no code in the catalogue. */
  message(level: 'error' | 'warning' | 'note', message: string, { help, at }: FailureDetails = {}): void {
    const sources = createSources(() => at?.text);
    const bare = { code: null, spans: [], children: [], rendered: null };
    const json: RustcDiagnostic = {
      $message_type: 'diagnostic',
      ...bare,
      message,
      level,
      spans: at ? [rustcSpan(at, sources)] : [],
      children: help ? [{ ...bare, message: help, level: 'help' }] : [],
    };
    const rendered = renderRustc(json, { sources, ...this.#options() });
    this.#print({ ...json, rendered: at ? rendered : rendered.replace(/\n\n$/, '\n') });
  }

  /** Reports a file that is not text, or throws the failure of one that could not be read. */
  unreadable(file: Unreadable): void {
    const { path } = file;
    switch (file.reason) {
      case 'io':
        throw file.failure;
      case 'size': {
        const none = createSources(() => undefined);
        const fault = diagnose({ code: 'limit', reason: 'fileSize', span: { start: 0, end: 0 } }, path, none);
        const message = `this file is larger than the limit of ${LIMITS.fileSize / 2 ** 20} MiB`;
        return this.diagnostic({ ...fault, message }, none);
      }
      case 'encoding': {
        const found = diagnoseEncoding(path, file.bytes);
        if (!found) return this.message('error', `\`${path}\` is not UTF-8 text: it starts with a NUL byte`);
        return this.diagnostic(found.diagnostic, found.sources);
      }
    }
  }

  /** Sums up after several errors, as rustc does. */
  summarize(): void {
    if (this.errors < 2 || this.flags['message-format'] === 'json') return;
    this.message('error', `aborting due to ${this.errors} previous errors`);
  }

  #print(json: RustcDiagnostic): void {
    if (json.level === 'error') this.errors++;
    if (json.level === 'warning') this.warnings++;
    printError(this.flags['message-format'] === 'json' ? `${JSON.stringify(json)}\n` : (json.rendered ?? ''));
  }

  /** Worked out at the first message, since asking about the terminal takes time. */
  #options(): RenderOptions {
    return (this.#rendering ??= renderOptionsOf(this.flags));
  }
}

export function renderOptionsOf({
  'message-format': format,
  color = 'auto',
}: Partial<MessageFlags>): RenderOptions {
  return {
    format: format === 'short' ? 'short' : 'human',
    color: format === 'json' ? color === 'always' : usesColor(color),
    width: (format !== 'json' && isatty(STDERR) && process.stderr.columns) || undefined,
  };
}

export function denied(warning: Diagnostic): Diagnostic {
  const note = { level: 'note', message: 'this warning is an error because of `deny-warnings`' } as const;
  return { ...warning, level: 'error', notes: [...warning.notes, note] };
}
