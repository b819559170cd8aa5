// What the two resolvers have said of one file. The static one answers at each keystroke, and rustc at each save.
// rustc's word on a dot holds for as long as the static resolver's view of that dot stays the same.
import {
  contains,
  DEFAULT_EDITION,
  isWarning,
  lex,
  meaningOf,
  type FileView,
  type Finding,
  type Site,
  type Span,
  type Tokens,
} from '@dotsugar/desugar';
import { keyOf } from '../../compiler';
import { Carrier } from '../text/carry';
import { nameOffsetOf } from '../text/shapes';
import type { CheckedFile } from './protocol';

/** One dot at the last check. Without `site`, rustc accepted it as it is written. */
interface Verdict {
  site?: Site | undefined;
  proposal?: Site | undefined;
  /** Since then, the static resolver has come to know that it is no site. */
  isOverruled?: boolean;
}

/** The earlier names of each method that the editor was given a rename for. */
export type Renames = Map<string, ReadonlySet<string>>;

export class KnownFile {
  text = '';
  /** A hash of what other files can depend on. Absent until the static resolver has seen the file. */
  interface: string | undefined;
  #proposals: Site[] = [];
  #findings: Finding[] = [];
  /** Carried from the checked text each time, so that a site which an edit has broken is back when that is undone. */
  #checked: { text: string; verdicts: Verdict[]; refuted: Finding[] } = {
    text: '',
    verdicts: [],
    refuted: [],
  };

  constructor(private readonly renames: Renames) {}

  /** Gives the places of the changes, in the new text. */
  edit(text: string): Span[] {
    const carrier = new Carrier(this.text, text);
    this.#proposals = carrier.sites(this.#proposals);
    this.#findings = this.#findings.flatMap((finding) => carrier.data(finding) ?? []);
    this.text = text;
    return this.interface === undefined ? [] : carrier.edits.map(({ generated }) => generated);
  }

  /** `view` is of the `mended` text. Without `changed`, all of it is looked at again. */
  propose(
    view: FileView,
    mended: string,
    changed: Span[] | undefined,
    locate: (findings: Finding[]) => Finding[],
  ): void {
    const [there, back] = [new Carrier(this.text, mended), new Carrier(mended, this.text)];
    const found = view.analyze(mended === this.text ? changed : undefined);
    const parts = mended === this.text ? found.parts : [{ start: 0, end: this.text.length }];
    const isRedone = ({ span }: { span: Span }): boolean => parts.some((part) => contains(part, span));
    const fresh = new Map(back.sites(found.sites).map((site) => [keyOf(site), site]));

    // A site stands where the static resolver cannot tell, as in a statement that is half typed.
    const isGone = (site: Site, wasProposed: boolean): boolean => {
      const seen = there.data(site);
      if (!seen || seen.kind === 'attribute') return wasProposed;
      const why = view.explain(nameOffsetOf(seen, mended));
      if (why?.name !== seen.method || why.span.start < seen.span.start) return false;
      return why.meaning !== 'unknown' || (wasProposed && why.doubt !== 'unknown-type');
    };
    const kept = this.#proposals.filter(
      (site) => !fresh.has(keyOf(site)) && !(isRedone(site) && isGone(site, true)),
    );
    this.#proposals = [...kept, ...fresh.values()];
    this.#findings = [
      ...this.#findings.filter((finding) => !isRedone(finding)),
      ...locate(found.findings.flatMap((finding) => back.data(finding) ?? [])),
    ];

    const carrier = this.#fromChecked(this.text);
    for (const verdict of this.#checked.verdicts) {
      const site = verdict.site && carrier.site(verdict.site);
      if (site && isRedone(site))
        verdict.isOverruled = !fresh.has(keyOf(site)) && isGone(site, verdict.proposal !== undefined);
    }
  }

  /** Takes rustc's word on `text`, which may not be the latest. */
  adopt(text: string, { sites, isComplete }: CheckedFile): void {
    const back = new Carrier(this.text, text);
    const proposals = new Map(back.sites(this.#proposals).map((site) => [keyOf(site), site]));
    let tokens: Tokens | undefined;
    const isSettled = ({ span }: { span: Span }): boolean =>
      isComplete && !mayBeDisabled((tokens ??= lex(text, DEFAULT_EDITION).tokens), span.start);

    const verdicts = new Map<number, Verdict>();
    for (const [site, verdict] of this.#verdictsIn(text))
      if (!isSettled(site)) verdicts.set(keyOf(site), verdict);
    const confirmed = new Map(sites.map((site) => [keyOf(site), site]));
    for (const [key, site] of confirmed) verdicts.set(key, { site, proposal: proposals.get(key) });
    for (const [key, proposal] of proposals)
      if (!confirmed.has(key) && isSettled(proposal)) verdicts.set(key, { proposal });
    const errors = this.#findings.flatMap((finding) =>
      isWarning(finding) ? [] : (back.data(finding) ?? []),
    );
    const refuted = errors.filter(isSettled);
    this.#checked = {
      text: verdicts.size + refuted.length > 0 ? text : '',
      verdicts: [...verdicts.values()],
      refuted,
    };
  }

  result(): { sites: Site[]; findings: Finding[] } {
    const sites = new Map(this.#proposals.map((site) => [keyOf(site), site]));
    const denied: Site[] = [];
    for (const [dot, { site, proposal, isOverruled }] of this.#verdictsIn(this.text)) {
      const now = sites.get(keyOf(dot));
      if (now ? !proposal || meaningOf(now) !== meaningOf(proposal) : isOverruled) continue;
      if (site) sites.set(keyOf(dot), now && 'why' in now ? ({ ...site, why: now.why } as Site) : site);
      else if (sites.delete(keyOf(dot))) denied.push(dot);
    }

    const carrier = this.#fromChecked(this.text);
    const refuted = this.#checked.refuted.flatMap((finding) => carrier.data(finding) ?? []);
    const isAt = (finding: Finding, site: Site): boolean =>
      site.kind !== 'attribute' && contains({ start: site.receiver.end, end: site.span.end }, finding.span);
    const stands = (finding: Finding): boolean =>
      finding.code === 'unresolved'
        ? ![...sites.values()].some((site) => isAt(finding, site))
        : !denied.some((site) => isAt(finding, site)) &&
          !refuted.some(({ code, span }) => code === finding.code && span.start === finding.span.start);
    return { sites: [...sites.values()], findings: this.#findings.filter(stands) };
  }

  #fromChecked(text: string): Carrier {
    return new Carrier(this.#checked.text, text, (from, to) => this.renames.get(to)?.has(from) ?? false);
  }

  /** Those that carry over to the text, each with a site that marks its dot. */
  #verdictsIn(text: string): [Site, Verdict][] {
    const carrier = this.#fromChecked(text);
    return this.#checked.verdicts.flatMap((verdict): [Site, Verdict][] => {
      const [site, proposal] = [verdict.site, verdict.proposal].map((each) => each && carrier.site(each));
      const dot = verdict.site ? site : proposal;
      return dot ? [[dot, { ...verdict, site, proposal }]] : [];
    });
  }
}

/** Whether an attribute on something around the offset may have kept rustc from compiling it. */
function mayBeDisabled(tokens: Tokens, offset: number): boolean {
  for (let inner = tokens.indexAt(offset); inner >= 0; inner = tokens.enclosing(inner)) {
    for (let index = inner - 1; index > tokens.enclosing(inner); index = tokens.partner(index) - 1) {
      const word = tokens.at(index);
      if (word === ';' || (word === '}' && !/^(?:else|\.)$/.test(tokens.at(index + 1)))) break;
      if (word === ']' && /^\[(?:cfg|\w*(?:::)?test)/.test(tokens.group(tokens.partner(index)))) return true;
    }
  }
  return false;
}
