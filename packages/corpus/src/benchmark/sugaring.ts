// Chooses a workspace's sites from its syntax alone, so that the input stays the same when a resolver changes.
import { posix } from 'node:path';
import { chooseClosures } from '../round-trips/behaviour';
import type { RespellableCall } from '../round-trips/candidates';
import { parseRust, type SyntaxNode } from '../round-trips/grammar';
import { respellCalls, respellClosures, type Respelled } from '../round-trips/respell';
import type { Subject, SubjectFile } from '../round-trips/subject';

/**
 * Respells a crate's closures, and in its other files one method call in every `callSpacing`. It leaves out code under
 * `cfg`, which the build may never see, and the methods in `fieldNames`, since `(x.m)(a)` could call the field.
 */
export function sugarCrate(
  subject: Subject,
  fieldNames: ReadonlySet<string>,
  callSpacing: number,
): Map<SubjectFile, Respelled> {
  const conditional = new Map(subject.files.map((file) => [file, conditionalNodes(file)]));
  const modules = [...conditional].flatMap(([file, nodes]) =>
    nodes.flatMap((node) => modulePaths(file, node)),
  );
  const closures = chooseClosures(subject);
  const respelled = new Map<SubjectFile, Respelled>();
  let callsSeen = 0;
  for (const file of subject.files.toSorted((first, second) => (first.name < second.name ? -1 : 1))) {
    if (modules.some((path) => file.name === `${path}.rs` || file.name.startsWith(`${path}/`))) continue;
    const spans = conditional.get(file)!.map(({ startIndex, endIndex }) => [startIndex, endIndex] as const);
    const isUsable = ({ name, method }: RespellableCall): boolean =>
      !fieldNames.has(method) && !spans.some(([start, end]) => start <= name && name < end);

    const ownClosures = closures.get(file)?.filter(isUsable) ?? [];
    if (ownClosures.length > 0) {
      respelled.set(file, respellClosures(file.text, ownClosures));
    } else {
      const calls = file.candidates.calls.filter((call) => isUsable(call) && callsSeen++ % callSpacing === 0);
      if (calls.length > 0) respelled.set(file, respellCalls(file.text, calls));
    }
  }
  return respelled;
}

/** What each `#[cfg(…)]`, `#![cfg(…)]` and `#[test]` applies to. */
function conditionalNodes({ text }: SubjectFile): SyntaxNode[] {
  const attributes = parseRust(text).descendantsOfType(['attribute_item', 'inner_attribute_item']);
  return attributes.flatMap((attribute) => {
    if (!/^#!?\[(cfg\(|test\])/.test(attribute.text)) return [];
    let node = attribute.type === 'attribute_item' ? attribute : attribute.parent;
    while (node && /^attribute_item$|_comment$/.test(node.type)) node = node.nextNamedSibling;
    return node ? [node] : [];
  });
}

/** The modules declared in `node`, as paths without `.rs`: `mod b;` in `src/a.rs` gives `src/a/b`. */
function modulePaths(file: SubjectFile, node: SyntaxNode): string[] {
  const folder = file.name.replace(/(\/(lib|main|mod))?\.rs$/, '');
  return node.descendantsOfType('mod_item').map((declaration) => {
    const names: string[] = [];
    for (let item: SyntaxNode | null = declaration; item; item = item.parent) {
      if (item.type === 'mod_item') names.unshift(item.childForFieldName('name')?.text ?? '');
    }
    return posix.join(folder, ...names);
  });
}
