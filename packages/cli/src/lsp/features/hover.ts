import { contains, describeWhy, type DotSite, type Span } from '@dotsugar/desugar';
import type { Hover, HoverParams, MarkupContent, Range } from 'vscode-languageserver-protocol';
import type { Mirror, ShownSite } from '../mapping/mirror';
import { nameOffsetOf } from '../text/shapes';
import type { Request } from './request';

const MAX_LINES = 12;

/** On the method of a site, and on a spelling's own tokens, it adds the expansion and the reason for it. */
export async function hover(request: Request<HoverParams>): Promise<Hover | null> {
  const { mirror, params, session } = request;
  const theirs = await request.passOn<Hover>();
  // VS Code asks about a selection with a range in place of the position.
  const position = (params.position as Partial<Range>).start ?? params.position;
  const offset = mirror?.user.offsetAt(position) ?? 0;
  const isOn = (span: Span): boolean => contains(span, { start: offset, end: offset });
  const found = mirror?.sites.findLast(
    (each): each is ShownSite<DotSite> =>
      each.site.kind !== 'attribute' && marksOf(each.site, mirror).some(isOn),
  );
  if (!mirror || !found) return theirs;

  const formats = session.capabilities.textDocument?.hover?.contentFormat;
  const { kind = formats?.includes('markdown') ? 'markdown' : 'plaintext', value = '' } = (theirs?.contents ??
    {}) as Partial<MarkupContent>;
  const ours = describe(mirror, found, kind === 'markdown');
  return {
    range: mirror.user.rangeOf(found.site.span),
    ...theirs,
    contents: { kind, value: value ? `${value}\n\n${kind === 'markdown' ? '---\n\n' : ''}${ours}` : ours },
  };
}

function marksOf(site: DotSite, mirror: Mirror): Span[] {
  const end = nameOffsetOf(site, mirror.user.content) + site.method.length;
  return [{ start: site.receiver.end, end }, ...site.substitutions.map(({ span }) => span)];
}

function describe(mirror: Mirror, { site, shown }: ShownSite<DotSite>, isMarkdown: boolean): string {
  const lines = mirror.shown.slice(shown).split(/\r?\n/);
  if (lines.length > MAX_LINES) lines.splice(MAX_LINES / 2, lines.length - MAX_LINES, '…');
  const code = lines.join('\n');
  // A string in the code may hold backticks.
  const fence = '`'.repeat(Math.max(2, ...(code.match(/`+/g) ?? []).map(({ length }) => length)) + 1);

  const why = site.why && describeWhy(site.why, () => undefined);
  const meaning = site.kind === 'autobox' ? 'a call that boxes its receiver' : 'a method value';
  const reasons = why?.lines.map(({ topic, text }) => `${topic}: ${text}`) ?? [
    'rustc rejects it as written, and finds a method of that name',
  ];
  return [
    `${why?.summary ?? `\`${site.method}\` is ${meaning}`}. It expands to:`,
    isMarkdown ? `${fence}rust\n${code}\n${fence}` : code,
    reasons.map((reason) => `- ${reason}`).join('\n'),
  ].join('\n\n');
}
