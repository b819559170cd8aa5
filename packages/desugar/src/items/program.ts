import { cached } from '../memo';
import type { Edition } from '../options';
import type { CrateSpec, Host, Project } from '../project';
import { collectCrate } from './collect';
import { Crate } from './crate';
import { findLangItems, type LangItems } from './lang-items';
import type { StdLibrary } from './model';
import { Names } from './names';
import { openSource, type SourceFile } from './source-file';
import { openStdLibrary } from './std/library';

/** The index outlives an analysis, so that what it has decoded is decoded once. */
const LIBRARIES = new WeakMap<Host, { std: StdLibrary; lang: LangItems }>();

const MAX_DEPTH = 100;

/** The crates of a project, each collected when it is first asked for. */
export class Program {
  readonly names = new Names(this);
  readonly hasExternalCrates: boolean;
  private depth = 0;
  private readonly crates = new Map<CrateSpec, Crate>();
  private readonly specs = new Map<string, CrateSpec>();
  private readonly files = new Map<string, SourceFile>();
  private readonly dollarNames = new Map<string, Crate>();

  constructor(
    readonly host: Host,
    private readonly project: Project,
  ) {
    for (const spec of project.crates) if (!this.specs.has(spec.root)) this.specs.set(spec.root, spec);
    this.hasExternalCrates = project.crates.some(({ isExternal }) => isExternal);
  }

  get std(): StdLibrary {
    return this.library().std;
  }

  get lang(): LangItems {
    return this.library().lang;
  }

  crate(spec: CrateSpec): Crate {
    let crate = this.crates.get(spec);
    if (!crate) {
      crate = new Crate(this, spec);
      this.crates.set(spec, crate);
      collectCrate(crate);
    }
    return crate;
  }

  crateAt(root: string): Crate | undefined {
    const spec = this.specs.get(root);
    return spec && this.crate(spec);
  }

  isExternal(root: string): boolean {
    return this.specs.get(root)?.isExternal ?? false;
  }

  file(path: string, edition: Edition): SourceFile | undefined {
    const origin = this.project.read(path);
    if (!origin) return undefined;
    return cached(this.files, `${edition}:${origin.path}`, () =>
      openSource(this.host.parser, origin.text, edition, origin),
    );
  }

  /** Follows one alias, import or type argument. Past a depth that no real code has, the result is unknown. */
  descend<Result>(follow: () => Result): Result | undefined {
    if (this.depth >= MAX_DEPTH) return undefined;
    this.depth++;
    try {
      return follow();
    } finally {
      this.depth--;
    }
  }

  registerDollarName(crate: Crate): string {
    const name = `__dotsugar_crate_${this.dollarNames.size}`;
    this.dollarNames.set(name, crate);
    return name;
  }

  crateOfDollarName(name: string): Crate | undefined {
    return this.dollarNames.get(name);
  }

  private library(): { std: StdLibrary; lang: LangItems } {
    return cached(LIBRARIES, this.host, () => {
      const std = openStdLibrary(this.host.stdIndex());
      return { std, lang: findLangItems(std) };
    });
  }
}
