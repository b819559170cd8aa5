// The definitions that are to be added to a text, and how they are written into it.
import { cached } from '../memo';
import { applyReplacements, insertion, type Replacement } from '../text';

interface PlannedType {
  /** Their types by name. A tuple struct's are named `0`, `1` and so on. */
  fields: Map<string, string>;
  functions: Map<string, string>;
}

export interface PlannedVariable {
  /** An expression, or a type that is planned too. */
  value: string | { type: string };
  isMut: boolean;
}

/** The type that a `self` outside any `impl` is given. */
const SELF_TYPE = 'This';

export class DefinitionPlan {
  readonly imports = new Set<string>();
  readonly types = new Map<string, PlannedType>();
  /** Functions and traits. */
  readonly items = new Map<string, string>();
  /** By the offset in `text` at which their body starts. */
  readonly variables = new Map<number, Map<string, PlannedVariable>>();
  /** What the text is, if it uses `self` and so has to stand in an `impl`. */
  private wrapped?: 'methods' | 'statements';

  /** Items go at `top`. A snippet's statements end at `end`. */
  constructor(
    private readonly text: string,
    private readonly top: number,
    private readonly end: number,
  ) {}

  type(name: string): PlannedType {
    return cached(this.types, name, () => ({ fields: new Map(), functions: new Map() }));
  }

  /** Tells whether it is the first time. */
  wrapInImpl(content: 'methods' | 'statements'): boolean {
    if (this.wrapped) return false;
    this.wrapped = content;
    this.type(SELF_TYPE);
    return true;
  }

  /** A new type that is named after a variable or a function, and like nothing in the text. */
  typeNamedAfter(word: string): string {
    let name = word.replace(/(?:^|_)+(.?)/gu, (_, letter: string) => letter.toUpperCase()) || 'Value';
    while (this.types.has(name) || TAKEN.test(name) || new RegExp(`\\b${name}\\b`, 'u').test(this.text))
      name += 'Value';
    this.type(name);
    return name;
  }

  /** The variables of the body that starts at this offset of the written text. */
  variablesAt(offset: number): Map<string, PlannedVariable> {
    let original = offset;
    for (const { start, text } of this.insertions())
      if (original > start) original = Math.max(start, original - text.length);
    return cached(this.variables, Math.max(original, this.top), () => new Map());
  }

  write(): string {
    return applyReplacements(this.text, this.insertions());
  }

  /** In order. */
  private insertions(): Replacement[] {
    const { text, top, end, wrapped } = this;
    const items = [
      [...this.imports].map((path) => `use ${path};`).join('\n'),
      ...[...this.types].map(([name, type]) => writeStruct(name, type)),
      ...this.items.values(),
    ].flatMap((item) => (item ? `${item}\n\n` : []));
    const opener = wrapped
      ? `impl ${SELF_TYPE} {${wrapped === 'methods' ? '' : ' fn example(&mut self) {'}\n`
      : '';
    const insertions = [insertion(top, items.join('') + opener)];
    for (const [at, variables] of [...this.variables].sort(([left], [right]) => left - right)) {
      const indent = /^[ \t]*(?:\r?\n[ \t]*)?/.exec(text.slice(at, at + 200))![0];
      const lets = [...variables].map(([name, variable]) => this.writeLet(name, variable));
      insertions.push(insertion(at, lets.map((line) => (at === top ? `${line}\n` : indent + line)).join('')));
    }
    const closer = `${text[end - 1] === ';' ? '' : ';'}\n} }\n${this.valueOf(SELF_TYPE)}.example();`;
    return wrapped ? [...insertions, insertion(end, wrapped === 'methods' ? '\n}' : closer)] : insertions;
  }

  private writeLet(name: string, { value, isMut }: PlannedVariable): string {
    return `let ${isMut ? 'mut ' : ''}${name} = ${typeof value === 'string' ? value : this.valueOf(value.type)};`;
  }

  private valueOf(type: string): string {
    return this.types.get(type)?.fields.size ? `${type}::default()` : type;
  }
}

/** A variable such as `result` or `vec` must not hide the prelude's type. */
const TAKEN = /^(?:Self|Box|Vec|String|Option|Result|Some|None|Ok|Err|Iterator|Default|Sized|Fn\w*)$/;

function writeStruct(name: string, { fields, functions }: PlannedType): string {
  const list = [...fields].map(([field, type]) => (fields.has('0') ? type : `${field}: ${type}`)).join(', ');
  const shape = fields.has('0') ? `(${list});` : list ? ` { ${list} }` : ';';
  const members = [...functions.values()].map((text) => `${text.replace(/^/gm, '    ')}\n`).join('');
  return `#[derive(Debug, Default)]\nstruct ${name}${shape}${members && `\nimpl ${name} {\n${members}}`}`;
}
