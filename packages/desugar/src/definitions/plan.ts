// The definitions that are to be added to a text, and how they are written into it.
import { cached } from '../memo';
import { inOrder, type Span } from '../span';
import { applyReplacements, insertion, type Replacement } from '../text';

export interface PlannedType {
  /** Such as `'a` and `A`. */
  generics: readonly string[];
  isTrait?: boolean;
  /** Their types by name. A tuple struct's are named `0`, `1` and so on. */
  fields: Map<string, string>;
  functions: Map<string, string>;
}

export interface PlannedVariable {
  /** An expression, or a type that is planned too. `within` puts a value of that type in a `Vec` or the like. */
  value: string | { type: string; within?: (element: string) => string };
  isMut: boolean;
}

/** The type that a `self` outside any `impl` is given. */
export const SELF_TYPE = 'This';

export class DefinitionPlan {
  readonly imports = new Set<string>();
  readonly types = new Map<string, PlannedType>();
  readonly functions = new Map<string, string>();
  /** By the offset in `text` at which their body starts. */
  readonly variables = new Map<number, Map<string, PlannedVariable>>();
  /** For the text's own types, by the offset in `text` at which their definition ends. */
  private readonly impls = new Map<number, { name: string; functions: Map<string, string> }>();
  /** The statements use `self`, and so have to stand in a method. */
  private isInMethod = false;

  /** Items go at `top`. A snippet's statements end at `end`. Each of `methods` lacks an `impl` around it. */
  constructor(
    private readonly text: string,
    private readonly top: number,
    private readonly end: number,
    private readonly methods: readonly Span[],
  ) {
    if (methods.length > 0) this.type(SELF_TYPE);
  }

  type(name: string, generics: readonly string[] = [], isTrait = false): PlannedType {
    return cached(this.types, name, () => ({ generics, isTrait, fields: new Map(), functions: new Map() }));
  }

  /** Tells whether it is the first time. */
  wrapInMethod(): boolean {
    if (this.isInMethod) return false;
    this.isInMethod = true;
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
    return cached(this.variables, Math.max(this.originalOf(offset), this.top), () => new Map());
  }

  /** The functions to add to a type whose definition ends at this offset of the written text. */
  functionsOf(name: string, offset: number): Map<string, string> {
    return cached(this.impls, this.originalOf(offset), () => ({ name, functions: new Map() })).functions;
  }

  /** They were made to fit types that have changed since. */
  forgetFunctions(): void {
    for (const { functions } of [this, ...this.types.values(), ...this.impls.values()]) functions.clear();
  }

  write(): string {
    return applyReplacements(this.text, this.insertions());
  }

  private originalOf(offset: number): number {
    let original = offset;
    for (const { start, text } of this.insertions())
      if (original > start) original = Math.max(start, original - text.length);
    return original;
  }

  /** In order. */
  private insertions(): Replacement[] {
    const { text, top, end, methods, isInMethod } = this;
    const items = [
      [...this.imports].map((path) => `use ${path};`).join('\n'),
      ...[...this.types].map(([name, type]) => (type.isTrait ? writeTrait : writeStruct)(name, type)),
      ...this.functions.values(),
    ].flatMap((item) => (item ? `${item}\n\n` : []));
    const opener = isInMethod ? `impl ${SELF_TYPE} { fn example(&mut self) {\n` : '';
    const insertions = [insertion(top, items.join('') + opener)];
    for (const [at, variables] of [...this.variables].sort(([left], [right]) => left - right)) {
      const indent = /^[ \t]*(?:\r?\n[ \t]*)?/.exec(text.slice(at, at + 200))![0];
      const lets = [...variables].map(([name, variable]) => this.writeLet(name, variable));
      insertions.push(insertion(at, lets.map((line) => (at === top ? `${line}\n` : indent + line)).join('')));
    }
    for (const [at, { name, functions }] of this.impls)
      insertions.push(insertion(at, writeImpl(name, '', functions)));
    for (const { start, end } of methods)
      insertions.push(insertion(start, `impl ${SELF_TYPE} {\n`), insertion(end, '\n}'));
    if (isInMethod)
      insertions.push(
        insertion(end, `${text[end - 1] === ';' ? '' : ';'}\n} }\n${this.valueOf(SELF_TYPE)}.example();`),
      );
    return inOrder(insertions);
  }

  private writeLet(name: string, { value, isMut }: PlannedVariable): string {
    const made = typeof value === 'string' ? value : this.valueOf(value.type, value.within);
    return `let ${isMut ? 'mut ' : ''}${name} = ${made};`;
  }

  private valueOf(type: string, within = (value: string): string => value): string {
    return within(fieldsOf(this.type(type)).size > 0 ? `${type}::default()` : type);
  }
}

/** A variable such as `result` or `vec` must not hide the prelude's type. */
const TAKEN = /^(?:Self|Box|Vec|String|Option|Result|Some|None|Ok|Err|Iterator|Default|Sized|Fn\w*)$/;

function writeStruct(name: string, type: PlannedType): string {
  const fields = fieldsOf(type);
  const list = [...fields].map(([field, ty]) => (fields.has('0') ? ty : `${field}: ${ty}`)).join(', ');
  const shape = fields.has('0') ? `(${list});` : list ? ` { ${list} }` : ';';
  const generics = genericsOf(type);
  return `#[derive(Debug, Default)]\nstruct ${name}${generics}${shape}${writeImpl(name, generics, type.functions)}`;
}

function writeImpl(name: string, generics: string, functions: ReadonlyMap<string, string>): string {
  return functions.size > 0 ? `\nimpl${generics} ${name}${generics} {${membersOf(functions)}}` : '';
}

function writeTrait(name: string, type: PlannedType): string {
  return `trait ${name}${genericsOf(type)} {${membersOf(type.functions)}}`;
}

/** rustc rejects a parameter that no field uses. */
function fieldsOf({ fields, generics }: PlannedType): Map<string, string> {
  if (generics.length === 0) return fields;
  const used = generics.map((name) => (name.startsWith("'") ? `&${name} ()` : name));
  const marker = `std::marker::PhantomData<${used.length > 1 ? `(${used.join(', ')})` : used[0]}>`;
  return new Map(fields).set('marker', marker);
}

function genericsOf({ generics }: PlannedType): string {
  return generics.length > 0 ? `<${generics.join(', ')}>` : '';
}

function membersOf(functions: ReadonlyMap<string, string>): string {
  return functions.size > 0 ? `\n${[...functions.values()].join('\n').replace(/^/gm, '    ')}\n` : '';
}
