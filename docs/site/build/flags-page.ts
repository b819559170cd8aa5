import type { Command, Flag } from '../../../packages/cli/src/arguments/command';
import { COMMANDS } from '../../../packages/cli/src/commands';
import { FRONT_END_FLAGS } from '../../../packages/cli/src/wrapper/call';

/** The Markdown of docs/flags.md. A flag that several commands share is listed once. */
export function flagsPage(): string {
  const owners: Pick<Command, 'name' | 'flags'>[] = [
    ...COMMANDS,
    { name: 'cargo dotsugar', flags: FRONT_END_FLAGS },
  ];
  const sections = new Map<string, Set<string>>();
  for (const [name, flag] of owners.flatMap(({ flags }) => Object.entries(flags))) {
    const heading = owners
      .flatMap((owner) => (owner.flags[name] === flag ? code(owner.name) : []))
      .join(', ');
    sections.set(heading, (sections.get(heading) ?? new Set<string>()).add(entry(name, flag)));
  }
  const blocks = [
    '<!-- Generated from packages/cli/src/commands by `npm run docs:update`. -->',
    '# Commands and flags',
    [
      ...COMMANDS.map(
        ({ name, usage, summary }) => `- ${code(`dotsugar ${name} ${usage}`.trim())}: ${summary}`,
      ),
      '- `cargo dotsugar <command>`: [Build a sugared crate](building-crates.md)',
    ].join('\n'),
    'Give a list with commas, or repeat its flag. A default is in bold.',
    ...[...sections].flatMap(([heading, entries]) => [`## For ${heading}`, [...entries].join('\n')]),
  ];
  return `${blocks.join('\n\n')}\n`;
}

function entry(name: string, { alias, describe, choices = [], ...flag }: Flag): string {
  const fallback = flag.defaultDescription ?? flag.default?.toString();
  const values = choices.map((choice) => (choice === fallback ? `**${code(choice)}**` : code(choice)));
  if (fallback && !choices.includes(fallback)) values.push(`**${fallback}**`);
  const names = [`--${name}`, ...(alias ? [`-${alias}`] : [])].map(code).join(', ');
  return `- ${names}: ${describe}${values.length > 0 ? ` (${values.join(', ')})` : ''}`;
}

function code(text: string): string {
  return `\`${text}\``;
}
