/** How a macro of the standard library reads its arguments. */
export interface StandardMacro {
  /** `match` is an expression, a pattern and a guard. `text` holds no expressions. */
  arguments: 'expressions' | 'match' | 'text';
  /** The index of the format string, where one may follow. */
  formatAt?: number;
  /** What the macro does with the arguments before that. */
  operands?: 'condition' | 'comparison' | 'postfix' | 'scrutinee';
  /** It is not in the prelude. */
  needsImport?: boolean;
}

const GROUPS: [string, StandardMacro][] = [
  [
    'print println eprint eprintln format format_args panic todo unimplemented unreachable dbg',
    { arguments: 'expressions', formatAt: 0 },
  ],
  ['write writeln', { arguments: 'expressions', formatAt: 1, operands: 'postfix' }],
  ['assert debug_assert', { arguments: 'expressions', formatAt: 1, operands: 'condition' }],
  [
    'assert_eq assert_ne debug_assert_eq debug_assert_ne',
    { arguments: 'expressions', formatAt: 2, operands: 'comparison' },
  ],
  ['vec', { arguments: 'expressions' }],
  ['try', { arguments: 'expressions', operands: 'postfix' }],
  ['pin addr_of addr_of_mut', { arguments: 'expressions', needsImport: true }],
  ['ready', { arguments: 'expressions', operands: 'scrutinee', needsImport: true }],
  ['matches', { arguments: 'match' }],
  [
    'stringify concat env option_env file line column module_path cfg include include_str include_bytes compile_error thread_local',
    { arguments: 'text' },
  ],
];

export const STANDARD_MACROS: ReadonlyMap<string, StandardMacro> = new Map(
  GROUPS.flatMap(([names, macro]) => names.split(' ').map((name) => [name, macro] as const)),
);

/** Whether a macro of this name, if it is the standard one, takes expressions. */
export function takesExpressions(name: string): boolean {
  return (STANDARD_MACROS.get(name)?.arguments ?? 'text') !== 'text';
}
