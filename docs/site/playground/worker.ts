import { describeWhy, expandProject, projectOf, type Host } from '@dotsugar/desugar';
import { loadBrowserHost } from '@dotsugar/desugar/browser';
import type { Program } from '../link';
import type { Explained, Reply, Request, Result } from './protocol';

const PATH = 'input.rs';
const DIAGNOSTICS_SENT = 200;

let latest: ReturnType<typeof expandProject> | undefined;
let hasUnparsed = false;

loadBrowserHost().then((loaded) => {
  const host = notingUnparsed(loaded);
  onmessage = ({ data }: MessageEvent<Request>) => {
    try {
      reply(answer(host, data));
    } catch (error) {
      fail(error);
    }
  };
  reply({ kind: 'ready' });
}, fail);

function notingUnparsed(host: Host): Host {
  const parse: Host['parser']['parse'] = (text) => {
    const tree = host.parser.parse(text);
    hasUnparsed ||= tree?.rootNode.hasError ?? true;
    return tree;
  };
  return { ...host, parser: { parse } };
}

function answer(host: Host, request: Request): Reply {
  switch (request.kind) {
    case 'expand':
      return { kind: 'expanded', result: expand(host, request.program) };
    case 'explain':
      return { kind: 'explained', explained: explain(request.offset) };
  }
}

function expand(host: Host, { source, edition, options }: Program): Result {
  hasUnparsed = false;
  latest = expandProject(host, projectOf({ [PATH]: source }, { ...options, edition, roots: [PATH] }));
  const { sites = [], diagnostics = [], rewritten } = latest.files[0] ?? {};
  const errorsFirst = diagnostics.toSorted((a, b) => a.level.localeCompare(b.level));
  return {
    sites: sites.map((site) => {
      const { start, end } = site.span;
      return {
        start,
        end,
        kind: site.kind,
        anchor: ((site.kind !== 'attribute' && site.why?.span.end) || end) - 1,
      };
    }),
    diagnostics: diagnostics.length > DIAGNOSTICS_SENT ? errorsFirst.slice(0, DIAGNOSTICS_SENT) : diagnostics,
    hasUnparsed,
    diagnosticCount: diagnostics.length,
    output: rewritten && { code: rewritten.code, edits: rewritten.edits, siteSpans: rewritten.siteSpans },
  };
}

function explain(offset: number): Explained | undefined {
  if (!latest) return undefined;
  // A cursor just after a name is still on it.
  const before = offset > 0 ? latest.explain(PATH, offset - 1) : undefined;
  const found = before?.span.end === offset ? before : latest.explain(PATH, offset);
  return (
    found && { span: { start: found.span.start, end: found.span.end }, ...describeWhy(found, latest.sources) }
  );
}

function reply(message: Reply): void {
  postMessage(message);
}

function fail(error: unknown): void {
  reply({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
}
