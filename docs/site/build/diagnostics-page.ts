import { CATALOGUE, DIAGNOSTIC_CODES, type DiagnosticCode } from '@dotsugar/desugar';
import { withRealResults } from './examples';

/** The Markdown of docs/diagnostics.md. */
export function diagnosticsPage(): string {
  const blocks = [
    '<!-- Generated from packages/desugar/src/diagnostics/catalogue.ts by `npm run docs:update`. -->',
    '# Diagnostics',
    'Each diagnostic has a code such as `dotsugar::ambiguous`, and `dotsugar explain ambiguous` prints its entry. After an error, no Rust is printed or written.',
    ...DIAGNOSTIC_CODES.flatMap(entry),
  ];
  return withRealResults(`${blocks.join('\n\n')}\n`);
}

function entry(code: DiagnosticCode): string[] {
  const { level, summary, explanation, example, remedy } = CATALOGUE[code];
  const settings = Object.entries(example?.options ?? {}).map(([name, value]) => ` ${name}=${String(value)}`);
  const info = example?.needsCompiler ? 'rust compiler' : `rust sugar${settings.join('')}`;
  return [
    `## ${code}`,
    `**${summary}** (${level}).`,
    ...explanation,
    ...(example?.needsCompiler ? ['The compiler resolver reports it for this program:'] : []),
    ...(example ? [`\`\`\`${info}\n${example.source}\`\`\``] : []),
    remedy,
  ];
}
