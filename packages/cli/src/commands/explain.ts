import {
  analyze,
  CATALOGUE,
  describeWhy,
  diagnose,
  DIAGNOSTIC_CODES,
  explainCode,
  findCode,
  formatWhy,
  oneOf,
  sourcesOf,
  type Position,
} from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { defineCommand } from '../arguments/command';
import { COLOR_FLAG, INPUT_FLAGS, overridesOf } from '../arguments/flags';
import { EXIT, Failure } from '../failure';
import { loadInput, type Input } from '../project';
import { Reporter } from '../report';
import { print } from '../streams';

export const explain = defineCommand({
  name: 'explain',
  usage: '<code | file:line:column>',
  summary: 'Describe a diagnostic, or why a dot means what it does',
  flags: { ...INPUT_FLAGS, ...COLOR_FLAG },
  operands: { min: 0, max: 1, what: 'a code or a place' },
  examples: [
    ['explain', 'List the diagnostic codes'],
    ['explain ambiguous', 'Describe one of them'],
    ['explain src/main.rs:12:30', 'Say what the dot there means, and why'],
  ],

  run({ flags, operands: [subject] }) {
    const [, path, line, column] = /^(.+):(\d+):(\d+):?$/s.exec(subject ?? '') ?? [];
    if (path === undefined) {
      print(subject === undefined ? listOfCodes() : describeCode(subject));
      return EXIT.success;
    }
    const input = loadInput(path, overridesOf(flags));
    return explainPlace(input, { line: Number(line), column: Number(column) }, new Reporter(flags));
  },
});

function listOfCodes(): string {
  const width = Math.max(...DIAGNOSTIC_CODES.map((code) => code.length));
  return DIAGNOSTIC_CODES.map((code) => `${code.padEnd(width)}  ${CATALOGUE[code].summary}\n`).join('');
}

function describeCode(subject: string): string {
  const code = findCode(subject.replaceAll('_', '-'));
  if (code) return explainCode(code);
  if (/^E\d{4}$/.test(subject)) {
    throw new Failure('usage', `\`${subject}\` is a code of rustc's`, {
      help: `run \`rustc --explain ${subject}\``,
    });
  }
  throw new Failure('usage', `\`${subject}\` is neither a diagnostic code nor \`file:line:column\``, {
    help: `the codes are ${oneOf(DIAGNOSTIC_CODES).replace(' or ', ' and ')}`,
  });
}

function explainPlace(input: Input, position: Position, reporter: Reporter): number {
  const { name: path, kind, project } = input;
  if (kind !== 'file' && kind !== 'stream') throw new Failure('usage', `\`${path}\` is not a Rust file`);

  const sources = sourcesOf(project);
  const index = sources(path)!;
  const offset = index.offset(position);
  if (offset === undefined) {
    const { line, column } = position;
    const lacked = index.line(line) === undefined ? `line ${line}` : `column ${column} in line ${line}`;
    throw new Failure('usage', `\`${path}\` has no ${lacked}`);
  }

  const analysis = analyze(nodeHost, project, { isWanted: input.includes });
  const explanation = analysis.explain(path, offset);
  if (explanation) {
    print(formatWhy(describeWhy(explanation, sources)));
    return EXIT.success;
  }

  const findings = analysis.files.find((file) => file.path === path)?.findings ?? [];
  const fault = findings.find(({ code }) => code === 'syntax' || code === 'limit');
  if (fault) {
    reporter.diagnostic(diagnose(fault, path, sources), sources);
    return EXIT.input;
  }
  throw new Failure('input', 'there is no field access, method call or method value here', {
    at: { path, text: index.text, start: offset, end: offset },
    help: 'point at the name after a dot',
  });
}
