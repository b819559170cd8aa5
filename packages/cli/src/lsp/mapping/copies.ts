// rust-analyzer moves and copies code, as in "Extract into function", and what it copies is the expansion.
// This finds an expansion in the text of an edit, and spells it as the user did.

import type { DotSite } from '@dotsugar/desugar';
import { needsItsWrapper, standsBetween, withoutSpace } from '../text/shapes';
import type { Mirror } from './mirror';

/** A snippet has a backslash before each `$` and `\` of its text. */
const SNIPPET_MARK = /[$\\]/g;

/** Any text whose brackets pair up, to a depth that is enough for an argument. */
const BALANCED = Array.from({ length: 8 }).reduce<string>(
  (inner) => String.raw`(?:"(?:[^"\\]|\\[^])*"|[^"()[\]{}]|[([{]${inner}[)\]}])*`,
  '',
);

const TEMPLATES = new WeakMap<DotSite, Template>();

export class Template {
  /** What the site generates, apart from mere parentheses: `|val|` and `(val)`. */
  readonly generated: string[];
  /** Matches the expansion once the sites inside it are folded. Each group is a stretch of the user's text. */
  readonly #exact: RegExp;
  /** What stands between those stretches in the user's text. */
  readonly #removed: string[];
  readonly #loose: RegExp;

  /** Each completion item is looked into, and a pattern takes a while to compile. */
  static of(mirror: Mirror, site: DotSite): Template {
    if (TEMPLATES.get(site)?.mirror !== mirror) TEMPLATES.set(site, new Template(mirror, site));
    return TEMPLATES.get(site)!;
  }

  private constructor(
    private readonly mirror: Mirror,
    readonly site: DotSite,
  ) {
    const edits = mirror.editsOf(site);
    const kept = (index: number): string =>
      keptPatternOf(
        mirror.user.slice({
          start: edits[index - 1]?.original.end ?? site.span.start,
          end: edits[index]?.original.start ?? site.span.end,
        }),
      );
    const pieces = edits.map(
      ({ generated }, at) => `(${kept(at)})${patternOf(mirror.shown.slice(generated))}`,
    );
    const source = `${pieces.join('')}(${kept(edits.length)})`;
    const word = '\\p{XID_Continue}';
    this.#exact = new RegExp(`(?:(?<!${word})|(?!${word}))${source}(?:(?<!${word})|(?!${word}))`, 'gu');
    this.#removed = edits.map(({ original }) => mirror.user.slice(original));

    const own = edits.filter(({ generated }) => /[\w|]/.test(mirror.shown.slice(generated)));
    this.generated = own.map(({ generated }) => withoutSpace(mirror.shown.slice(generated)));
    const opening = this.generated.filter((_, at) => own[at]!.original.start <= site.receiver.end);
    const name = site.qualified ? '[^,)]*' : `[^]*?\\b${site.method}\\b`;
    this.#loose = new RegExp(`${opening.map(patternOf).join('[^]*?')}(${name})`, 'gu');
  }

  isIn(text: string): boolean {
    return text.search(this.#exact) >= 0;
  }

  /** Spells each copy as the site. `lead` is the text before the edit. */
  fold(text: string, lead: string, isSnippet: boolean, onFold: () => void): string {
    return text.replace(this.#exact, (copy: string, ...rest: unknown[]) => {
      const kept = rest.slice(0, this.#removed.length + 1) as string[];
      const start = rest[kept.length] as number;
      const before = lead + text.slice(0, start);
      if (!standsBetween(this.site, before, text.slice(start + copy.length))) return copy;
      if (needsItsWrapper(this.site, this.mirror.user.content, () => before)) return copy;
      onFold();
      const removed = this.#removed.map((part) => (isSnippet ? part.replace(SNIPPET_MARK, '\\$&') : part));
      const sugar = kept.map((part, index) => part + (removed[index] ?? '')).join('');
      // The braces of `{ let recv = make(); … }` may have become those of a function too.
      const isBody = this.generated[0]?.startsWith('{') && !/[(,=[&]\s*$/.test(before);
      return isBody ? `{ ${sugar} }` : sugar;
    });
  }

  /** The receiver and method of each thing that looks like a copy, if perhaps with another receiver. */
  likenessesIn(text: string): string[] {
    return this.generated.length === 0
      ? []
      : [...withoutSpace(text).matchAll(this.#loose)].map(([, call]) => call!);
  }
}

/** The text of a snippet, with the default of each placeholder. */
export function withoutTabStops(snippet: string): string {
  return snippet.replace(
    /\\([$\\}])|\$\d+|\$\{\d+(?::((?:[^\\}]|\\.)*))?\}/g,
    (_, escaped?: string, content?: string) => escaped ?? withoutTabStops(content ?? ''),
  );
}

/** The same edit may change the arguments in `make(n).zoo`, which leaves it the same site. */
function keptPatternOf(code: string): string {
  const parts = code.split(new RegExp(String.raw`(?<=[([{])(${BALANCED})(?=[)\]}])`, 'u'));
  return parts
    .map((part, index) => (index % 2 === 0 ? patternOf(part) : `(?:${patternOf(part)}|${BALANCED})`))
    .join('');
}

/** It matches the code however that is indented. */
function patternOf(code: string): string {
  return code
    .replace(/[.*+?^{}()|[\]/]|[$\\]/g, (mark) => (/[$\\}]/.test(mark) ? `\\\\?\\${mark}` : `\\${mark}`))
    .replace(/\s+/g, '\\s*');
}
