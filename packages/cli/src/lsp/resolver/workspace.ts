// Keeps the sites of every file up to date, in steps that are short enough for a keystroke to come between them.
import {
  cached,
  createSources,
  diagnosticsOf,
  generatedSpan,
  LiveAnalysis,
  mapSpans,
  type CrateSpec,
  type Fault,
  type FileView,
  type Finding,
  type Location,
  type Respelling,
} from '@dotsugar/desugar';
import { nodeHost } from '@dotsugar/desugar/node';
import { hashOf } from '../../hash';
import { openDisk } from '../../project';
import { realPathOf } from '../../project/paths';
import { editsBetween } from '../text/changes';
import { Crates } from './crates';
import { mendDelimiters } from './delimiters';
import { KnownFile, type Renames } from './known-file';
import type { CheckResult, EditedDot, ResolvedText } from './protocol';

/** An analysis, with the text that it has collected each file from. */
interface Collected {
  analysis: LiveAnalysis;
  texts: Map<string, string>;
}

export class LiveWorkspace {
  crates = new Crates([]);
  readonly #open = new Map<string, string>();
  readonly #files = new Map<string, KnownFile>();
  readonly #filesOf = new Map<CrateSpec, Set<string>>();
  readonly #renames: Renames = new Map();
  #collected: Collected | undefined;
  /** Files whose text has changed, and crates and files that an edit elsewhere may have changed the meaning of. */
  readonly #edited = new Set<string>();
  readonly #staleCrates = new Set<CrateSpec>();
  readonly #staleFiles = new Set<string>();
  /** Those of which the server holds sites. */
  readonly #sugared = new Set<string>();

  constructor(private readonly send: (file: ResolvedText) => void) {}

  load(crates: Crates): void {
    this.crates = crates;
    this.#collected = undefined;
    this.#filesOf.clear();
    this.#staleCrates.clear();
    for (const spec of crates.specs) this.#staleCrates.add(spec);
    for (const path of [...this.#open.keys(), ...this.#sugared]) this.#staleFiles.add(path);
  }

  edit(path: string, text: string | undefined): void {
    if (text === undefined) this.#open.delete(path);
    else this.#open.set(path, text);
    this.#edited.add(path);
  }

  /** The path may be a folder's, which has come or gone with its files. */
  changedOnDisk(path: string): void {
    for (const known of this.#files.keys())
      if ((known === path || known.startsWith(`${path}/`)) && !this.#open.has(known)) this.#edited.add(known);
  }

  /** Whether a crate of a package reaches the file. */
  isListed(path: string): boolean {
    return this.#ownersOf(path).some(({ dependencies }) => dependencies);
  }

  /** Resolves one edited file. False when none is left. */
  stepEdited(): boolean {
    const [path] = this.#edited;
    if (path !== undefined) this.#resolve(path);
    return path !== undefined;
  }

  /** Takes one step of all the other work. */
  stepStale(): boolean {
    const [spec] = this.#staleCrates;
    const [path] = this.#staleFiles;
    if (spec) this.#refresh(spec);
    else if (path !== undefined)
      this.#resolve([...this.#open.keys()].find((open) => this.#staleFiles.has(open)) ?? path);
    return spec !== undefined || path !== undefined;
  }

  settle(path: string): void {
    for (const spec of this.#ownersOf(path)) if (this.#staleCrates.has(spec)) this.#refresh(spec);
    if (this.#staleFiles.has(path)) this.#resolve(path);
  }

  /** A file that was saved again during the check is left for the next one. */
  adopt({ files }: CheckResult): void {
    const { sources } = openDisk();
    const paths = new Map([...this.#files.keys()].map((path) => [realPathOf(path), path]));
    for (const [realPath, checked] of Object.entries(files)) {
      const path = paths.get(realPath) ?? realPath;
      const saved = sources.read(path)?.text;
      // Only rustc knows of a module that a macro declares.
      if (
        saved === undefined ||
        hashOf(saved) !== checked.hash ||
        !(this.#files.has(path) || checked.sites.length > 0)
      )
        continue;
      const file = this.#fileAt(path);
      if (file.interface === undefined) file.edit(this.#open.get(path) ?? saved);
      file.adopt(saved === file.text ? file.text : saved, checked);
      this.#report(path, file, this.#mended(path, file.text).fault);
    }
  }

  /** rustc's sites then stand with the new name, as they would not if the user had typed it. */
  renamed(from: string, to: string): void {
    this.#renames.set(
      to,
      new Set([from, ...(this.#renames.get(from) ?? []), ...(this.#renames.get(to) ?? [])]),
    );
  }

  respelling(path: string, text: string, offset: number): Respelling | undefined {
    return this.#open.get(path) === text ? this.#viewOf(path, text)?.respelling(offset) : undefined;
  }

  lostAmong(dots: readonly EditedDot[], texts: ReadonlyMap<string, string>): EditedDot | undefined {
    this.#collected = undefined;
    const { analysis, texts: read } = this.#collect(texts);
    return dots.find(({ path, offset, isBoxed }) => {
      for (const spec of this.#ownersOf(path)) analysis.collect(spec);
      const meaning = analysis.view(path, read.get(path) ?? '')?.explain(offset)?.meaning;
      return meaning === 'field' || (isBoxed && meaning === 'method-call');
    });
  }

  #resolve(path: string): void {
    this.#edited.delete(path);
    const isStale = this.#staleFiles.delete(path);
    const text = this.#textOf(path);
    if (text === undefined) return this.#forget(path);
    const file = this.#fileAt(path);
    const changed = file.edit(text);
    const { text: mended, fault } = this.#mended(path, text);
    try {
      const view = this.#viewOf(path, mended);
      if (!view) return;
      const [before, now] = [file.interface, hashOf(view.interface)];
      file.interface = now;
      if (before !== undefined && before !== now) this.#invalidate(this.#ownersOf(path));
      file.propose(view, mended, isStale || before !== now ? undefined : changed, (findings) =>
        this.#located(findings),
      );
    } finally {
      this.#report(path, file, fault);
    }
  }

  #forget(path: string): void {
    this.#collected = undefined;
    if (this.#files.delete(path)) this.#invalidate(this.#ownersOf(path));
    if (this.#sugared.delete(path)) this.send({ path, text: '', sites: [], diagnostics: [] });
  }

  #report(path: string, file: KnownFile, fault: Fault | undefined): void {
    const { sites, findings } = file.result();
    const isOpen = this.#open.has(path);
    if (!this.#sugared.delete(path) && !isOpen && sites.length === 0) return;
    if (sites.length > 0) this.#sugared.add(path);
    const sources = createSources((other) => (other === path ? file.text : this.#textOf(other)));
    const all = fault ? [fault, ...findings.filter(({ span }) => span.start !== fault.span.start)] : findings;
    this.send({
      path,
      text: file.text,
      sites,
      diagnostics: isOpen ? diagnosticsOf({ path, findings: all }, sources) : [],
    });
  }

  /** Collects the crates again if the text has changed in more than its bodies. */
  #viewOf(path: string, text: string): FileView | undefined {
    for (let attempt = 0; attempt < 2; attempt++) {
      if (this.#ownersOf(path).length === 0) for (const spec of this.crates.near(path)) this.#list(spec);
      if (this.#ownersOf(path).length === 0 && this.#open.has(path)) this.#list(this.crates.standalone(path));
      const owners = this.#ownersOf(path);
      if (owners.length === 0) return undefined;
      for (const spec of owners) this.#list(spec);
      const view = this.#collected!.analysis.view(path, text);
      if (view) return view;
      this.#collected = undefined;
    }
    return undefined;
  }

  #refresh(spec: CrateSpec): void {
    this.#staleCrates.delete(spec);
    for (const path of this.#list(spec)) this.#staleFiles.add(path);
  }

  #list(spec: CrateSpec): string[] {
    const paths = (this.#collected ??= this.#collect(new Map())).analysis.collect(spec);
    this.#filesOf.set(spec, new Set(paths));
    return paths;
  }

  #collect(trial: ReadonlyMap<string, string>): Collected {
    const { sources } = openDisk();
    const texts = new Map<string, string>();
    const read = (spelled: string): { path: string; text: string } | undefined => {
      const path = sources.nameOf(sources.pathOf(spelled));
      const open = this.#open.get(path);
      const text =
        texts.get(path) ??
        trial.get(path) ??
        (open === undefined ? sources.read(path)?.text : this.#mended(path, open).text);
      if (text === undefined) return undefined;
      // One copy of each text is enough.
      const known = this.#files.get(path)?.text;
      texts.set(path, known === text ? known : text);
      return { path, text: texts.get(path)! };
    };
    return { analysis: new LiveAnalysis(nodeHost, { crates: this.crates.specs, read }), texts };
  }

  #invalidate(changed: readonly CrateSpec[]): void {
    for (const spec of this.crates.withDependents(changed)) this.#staleCrates.add(spec);
  }

  /** A file stands alone only while no crate of a package reaches it. */
  #ownersOf(path: string): CrateSpec[] {
    const all = [...this.#filesOf].flatMap(([spec, paths]) => (paths.has(path) ? spec : []));
    const targets = all.filter(({ dependencies }) => dependencies);
    return targets.length > 0 ? targets : all;
  }

  #mended(path: string, text: string): { text: string; fault?: Fault } {
    if (!this.#open.has(path)) return { text };
    const [spec = this.crates.standalone(path)] = this.#ownersOf(path);
    return mendDelimiters(text, spec.edition);
  }

  /** Moves each definition that a finding points at from the collected text to the present one. */
  #located(findings: Finding[]): Finding[] {
    return mapSpans(findings, (span) => {
      const { path } = span as Partial<Location>;
      const [before, now] = path ? [this.#collected?.texts.get(path), this.#files.get(path)?.text] : [];
      return before && now ? generatedSpan(editsBetween(before, now), span) : span;
    });
  }

  #fileAt(path: string): KnownFile {
    return cached(this.#files, path, () => new KnownFile(this.#renames));
  }

  #textOf(path: string): string | undefined {
    const text = this.#open.get(path) ?? openDisk().sources.read(path)?.text;
    const collected = this.#collected?.texts.get(path);
    return collected === text ? collected : text;
  }
}
