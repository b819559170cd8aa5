// The many-crate input: one workspace in three copies, and the edits that are made to it.
import { cpSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { CorpusError } from '../corpus-error';
import { parseRust } from '../round-trips/grammar';
import { analyzeAs, matchSites, openSubject, type Tool } from '../round-trips/subject';
import { layOutFamily, type Family } from './family';
import { sugarCrate } from './sugaring';

const GIX: Family = {
  name: 'gix',
  version: '0.73.0',
  main: `fn main() -> Result<(), Box<dyn std::error::Error>> {
    let repository = gix::discover(".")?;
    for name in std::env::args().skip(1) {
        println!("{}", repository.find_reference(&name)?.id());
    }
    Ok(())
}
`,
};
/** With the closures, this gives nearly 200 sites. */
const CALL_SPACING = 56;

export interface TwinWorkspace {
  /** For plain cargo. */
  legal: string;
  /** For `cargo dotsugar`: the same code, and the code with sugar. */
  unsugared: string;
  sugared: string;
  /** Such as `30 crates, 100,000 lines`. */
  size: string;
  /** Such as `180 sites, 60 of which the static resolver does not find`. */
  sites: string;
  /** The file to edit, within any copy, and the offset after the `{` of the function that holds its first site. */
  edited: { path: string; body: number };
}

export async function layOutWorkspace(tool: Tool, folder: string): Promise<TwinWorkspace> {
  const [legal, unsugared, sugared] = [
    join(folder, 'legal'),
    join(folder, 'unsugared'),
    join(folder, 'sugared'),
  ];
  const graph = await layOutFamily(GIX, legal);
  for (const copy of [unsugared, sugared]) cpSync(legal, copy, { recursive: true });

  const subjects = new Map([...graph.keys()].map((name) => [name, openSubject(join(legal, name), tool)]));
  const files = [...subjects.values()].flatMap((subject) => subject.files);
  const fieldNames = new Set(files.flatMap(({ candidates }) => candidates.fieldNames));
  const editable = new Map<string, TwinWorkspace['edited']>();
  let [sites, found] = [0, 0];
  for (const [name, subject] of subjects) {
    const respelled = sugarCrate(subject, fieldNames, CALL_SPACING);
    const analysis = analyzeAs(subject, new Map([...respelled].map(([{ path }, text]) => [path, text])));
    for (const [file, sugar] of respelled) {
      const path = join(name, file.name);
      writeFileSync(join(sugared, path), sugar.text);
      const fileSites = analysis.files.find((analyzed) => analyzed.path === file.path)?.sites ?? [];
      sites += sugar.names.length;
      found += matchSites(sugar, fileSites).matched.size;
      const body = bodyAround(sugar.text, sugar.names[0]!);
      if (body !== undefined && !editable.has(name)) editable.set(name, { path, body });
    }
  }

  // An edit to the crate with the most dependents has the most checked again.
  const [lowest] = [...editable.keys()].sort(
    (first, second) => dependentsOf(second, graph).size - dependentsOf(first, graph).size,
  );
  if (lowest === undefined) throw new CorpusError('the workspace has no function with a site');
  const lines = files.reduce((sum, file) => sum + file.lines.lineCount - 1, 0);
  return {
    legal,
    unsugared,
    sugared,
    size: `${graph.size} crates, ${lines.toLocaleString('en')} lines`,
    sites: `${sites} sites, ${sites - found} of which the static resolver does not find`,
    edited: editable.get(lowest)!,
  };
}

/** Each call makes a new edit, since the name holds the file's length. */
export function addStatement(copy: string, { path, body }: TwinWorkspace['edited']): void {
  const text = readFileSync(join(copy, path), 'utf8');
  const statement = `\n    let _edit_${text.length} = ${text.length}_u32.count_ones();`;
  writeFileSync(join(copy, path), text.slice(0, body) + statement + text.slice(body));
}

export function addItem(copy: string, { path }: TwinWorkspace['edited']): void {
  const text = readFileSync(join(copy, path), 'utf8');
  writeFileSync(join(copy, path), `${text}\n/// An edit.\npub fn _edit_${text.length}() {}\n`);
}

function bodyAround(text: string, offset: number): number | undefined {
  const body = parseRust(text)
    .descendantForIndex(offset)
    .closest(['function_item'])
    ?.childForFieldName('body');
  return body ? body.startIndex + 1 : undefined;
}

/** `name` and the crates that depend on it, however indirectly. */
function dependentsOf(name: string, graph: ReadonlyMap<string, readonly string[]>): Set<string> {
  const reached = new Set([name]);
  for (const member of reached) {
    for (const [dependent, dependencies] of graph) if (dependencies.includes(member)) reached.add(dependent);
  }
  return reached;
}
