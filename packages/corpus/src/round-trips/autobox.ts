// Turns methods that take `self` by value into ones that take `Box<Self>`, so that their calls need autobox.
import { rewrite, type Replacement, type Site } from '@dotsugar/desugar';
import type { RespellableCall } from './candidates';
import { parseRust, type SyntaxNode } from './grammar';
import { applyEdits, type Respelled } from './respell';
import { measureRestoring, type SiteVerdict, type Restoring, type Respelling } from './restoring';
import { analyzeAs, type Subject, type SubjectFile } from './subject';

/** Each call of such a method must get its box, and nothing else may change. */
export function measureAutobox(subject: Subject): Restoring {
  return measureRestoring(subject, boxedMethodsOf(subject));
}

/** The files with their methods boxed, and with the calls that the static resolver finds expanded. */
export function expandBoxed(subject: Subject): [SubjectFile, string][] {
  const { respell, candidatesOf } = boxedMethodsOf(subject);
  const respelled = new Map(subject.files.map((file) => [file.path, respell(file, candidatesOf(file))]));
  const analyses = new Map(analyzeAs(subject, respelled).files.map((file) => [file.path, file]));
  return subject.files.map((file) => [
    file,
    rewrite(respelled.get(file.path)!.text, analyses.get(file.path)?.sites ?? []).code,
  ]);
}

function boxedMethodsOf(subject: Subject): Respelling<RespellableCall> {
  const edits = new Map<SubjectFile, { name: string; edits: Replacement[] }[]>();
  // A name is taken only if every call of it must mean one of the boxed methods, or a dependency's.
  const unfit = new Set<string>();
  for (const file of subject.files) {
    const fit: { name: string; edits: Replacement[] }[] = [];
    for (const method of parseRust(file.text).descendantsOfType(FUNCTIONS)) {
      const name = method.childForFieldName('name')?.text ?? '';
      const own = editsFor(method);
      if (own) fit.push({ name, edits: own });
      else unfit.add(name);
    }
    edits.set(file, fit);
  }
  const definitions = [...edits.values()].flat();
  const counts = new Map<string, number>();
  for (const { name } of definitions) counts.set(name, (counts.get(name) ?? 0) + 1);
  for (const { text } of subject.files) {
    // The grammar does not see a `fn` in a macro, and `Type::name(value)` is no dot.
    for (const [, name] of text.matchAll(/\bfn\s+(\w+)/g)) counts.set(name!, (counts.get(name!) ?? 0) - 1);
    for (const [, name] of text.replace(/\/\/.*/g, '').matchAll(/::([a-z_]\w*)/g)) unfit.add(name!);
  }
  const isChosen = (name: string): boolean =>
    counts.get(name) === 0 && !unfit.has(name) && !subject.isStdMethod(name);

  return {
    candidatesOf: ({ candidates }) =>
      candidates.calls
        .filter(({ method }) => isChosen(method))
        .map((call) => ({ ...call, isSurelyField: false })),
    respell: (file, calls): Respelled =>
      applyEdits(
        file.text,
        edits.get(file)!.flatMap(({ name, edits }) => (isChosen(name) ? edits : [])),
        calls,
      ),
    compare: (_, __, pairs) => pairs.map(([, site]) => compare(site)),
    // Doc tests and statements that the grammar rejects call the methods too.
    isExpected: (site) => site.kind === 'autobox' && isChosen(site.method),
  };
}

const FUNCTIONS = ['function_item', 'function_signature_item'];

/** `fn f(self) { self.a }` becomes `fn f(self: Box<Self>) { let unboxed = *self; unboxed.a }`. */
function editsFor(method: SyntaxNode): Replacement[] | undefined {
  const impl = method.parent?.parent;
  const self = method.childForFieldName('parameters')?.firstNamedChild;
  const body = method.childForFieldName('body');
  if (impl?.type !== 'impl_item' || impl.childForFieldName('trait') || method.hasError) return undefined;
  if (!body || !self || !/^(?:mut )?self$/.test(self.text)) return undefined;
  const modifiers = method.children.find(({ type }) => type === 'function_modifiers');
  if (/const/.test(modifiers?.text ?? '') || /\{self\b|\bfn\b|#!\[/.test(body.text)) return undefined;

  const replace = ({ startIndex, endIndex }: SyntaxNode, text: string): Replacement => ({
    start: startIndex,
    end: endIndex,
    text,
  });
  const uses = body.descendantsOfType('self').filter(({ nextSibling }) => nextSibling?.text !== '::');
  return [
    replace(self, 'self: ::std::boxed::Box<Self>'),
    replace(body.firstChild!, `{ let ${self.text.replace('self', '_unboxed')} = *self;`),
    ...uses.map((use) => replace(use, '_unboxed')),
  ];
}

function compare(site: Site): SiteVerdict {
  const isBoxed = site.kind === 'autobox' && /^(?:[\w:]+::)?Box::new$/.test(`${site.boxing?.constructors}`);
  return isBoxed ? {} : { wrong: 'the receiver is not put in one box' };
}
