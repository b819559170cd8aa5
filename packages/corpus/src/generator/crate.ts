// Many programs as the modules of one crate, so that one run of rustc judges them all.
import { writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import type { Edition } from '@dotsugar/desugar';
import { CorpusError } from '../corpus-error';
import { jsonLines, runProcess } from '../process';
import type { Module } from './program';

export interface Workshop {
  folder: string;
  edition: Edition;
}

interface GeneratedCrate {
  text: string;
  /** The module that a line belongs to, counted from 1. */
  moduleAt(line: number): Module | undefined;
  /** Each module's part of a text that has the same lines. */
  split(text: string): string[];
}

export interface Complaint {
  /** Such as `E0599` or `unused_mut`. */
  code: string;
  message: string;
}

export interface CrateVerdict {
  errors: Complaint[];
  warnings: Complaint[];
  /** What it printed, where it was run. */
  printed?: string;
}

interface Message {
  level: string;
  message: string;
  code: { code: string } | null;
  spans: MessageSpan[];
}

interface MessageSpan {
  line_start: number;
  is_primary: boolean;
  expansion: { span: MessageSpan } | null;
}

const SECONDS = 900;

const HEADER = '#![allow(dead_code, unused_imports, non_upper_case_globals, non_camel_case_types)]';

/** Its `main` prints a line for each module. */
export function crateOf(modules: readonly Module[]): GeneratedCrate {
  const lines = [HEADER, ...new Set(modules.flatMap(({ prelude }) => prelude))].join('\n').split('\n');
  const ranges = modules.map((module, index) => {
    const start = lines.push(`mod program${index} { use super::*;`);
    return { module, start, end: lines.push(...module.text.split('\n'), '}') - 1 };
  });
  lines.push(
    'fn attempt(run: fn()) { println!("{}", if std::panic::catch_unwind(run).is_ok() { "" } else { "panic" }); }',
    `fn main() { ${modules.map((_, index) => `attempt(program${index}::run);`).join(' ')} }`,
    '',
  );
  return {
    text: lines.join('\n'),
    moduleAt: (line) => ranges.find(({ start, end }) => start <= line && line <= end)?.module,
    split: (text) => {
      const others = text.split('\n');
      return ranges.map(({ start, end }) => others.slice(start, end).join('\n'));
    },
  };
}

/** The module as a file of its own. */
export function standalone({ prelude, text }: Module): string {
  return `${[HEADER, ...prelude, text.replace('pub fn run', 'fn main')].join('\n')}\n`;
}

/**
 * What rustc makes of each module. An error of one phase hides those of the later ones in every module, so the
 * rejected modules are taken out until the rest pass. With `runs`, the rest are then run.
 */
export async function judgeModules(
  { folder, edition }: Workshop,
  modules: readonly Module[],
  runs: boolean,
): Promise<Map<Module, CrateVerdict>> {
  const verdicts = new Map<Module, CrateVerdict>();
  const remaining = new Set(modules);
  const output = runs
    ? ['-Cprefer-dynamic', '-Crpath', '-Ccodegen-units=1', '-Cdebug-assertions=off']
    : ['--emit=metadata'];
  const args = [
    'judged.rs',
    '--edition',
    edition,
    '--error-format=json',
    '--json=diagnostic-short',
    ...output,
  ];
  while (remaining.size > 0) {
    const crate = crateOf([...remaining]);
    await writeFile(join(folder, 'judged.rs'), crate.text);
    const { succeeded, ending, stderr } = await runProcess('rustc', args, { cwd: folder, seconds: SECONDS });
    for (const module of remaining) verdicts.set(module, { errors: [], warnings: [] });
    for (const { level, message, code, spans } of jsonLines<Message>(stderr)) {
      let span = spans.find(({ is_primary }) => is_primary);
      while (span?.expansion) span = span.expansion.span;
      const module = crate.moduleAt(span?.line_start ?? 0);
      const verdict = module && verdicts.get(module);
      verdict?.[level === 'error' ? 'errors' : 'warnings'].push({ code: code?.code ?? '', message });
    }
    if (succeeded) break;
    const rejected = [...remaining].filter((module) => verdicts.get(module)!.errors.length > 0);
    if (rejected.length === 0)
      throw new CorpusError(`rustc ended with ${ending}, and blames no program:\n${stderr}`);
    for (const module of rejected) remaining.delete(module);
  }
  if (!runs || remaining.size === 0) return verdicts;

  const { succeeded, ending, stdout, stderr } = await runProcess(join(folder, 'judged'), [], {
    cwd: folder,
    seconds: 60,
  });
  if (!succeeded) throw new CorpusError(`the generated programs ended with ${ending}:\n${stderr}`);
  const printed = stdout.split('\n');
  [...remaining].forEach((module, index) => (verdicts.get(module)!.printed = printed[index]!.trim()));
  return verdicts;
}
