import {
  createReanalyzer,
  describeWhy,
  expandFiles,
  projectOf,
  withDefinitions,
  type Analysis,
  type Host,
  type Project,
  type Sources,
} from '@dotsugar/desugar';
import { loadBrowserHost } from '@dotsugar/desugar/browser';
import { sidesOf, type Settings } from '../link';
import { inPageWords } from './advice';
import type { Explained, Reply, Request, Result } from './protocol';
import { resultOf } from './result';

const PATH = 'input.rs';

/** The program under one set of options. */
interface Side {
  reanalyze: ReturnType<typeof createReanalyzer>;
  latest?: { project: Project; sources: Sources; explain: Analysis['explain'] };
}

const sides: Side[] = [];

loadBrowserHost().then((host) => {
  onmessage = ({ data }: MessageEvent<Request>) => {
    try {
      reply(answer(host, data));
    } catch (error) {
      fail(error);
    }
  };
  reply({ kind: 'ready' });
}, fail);

function answer(host: Host, request: Request): Reply {
  switch (request.kind) {
    case 'expand': {
      const results = sidesOf(request.program).map((settings, index) =>
        expand((sides[index] ??= { reanalyze: createReanalyzer(host) }), request.program.source, settings),
      );
      return { kind: 'expanded', results };
    }
    case 'explain':
      return { kind: 'explained', explained: explain(sides[request.side], request.offset) };
    case 'define': {
      const project = sides[0]?.latest?.project;
      return { kind: 'defined', source: project && withDefinitions(host, project) };
    }
  }
}

function expand(side: Side, source: string, { edition, options }: Settings): Result {
  const { crates, read } = projectOf({ [PATH]: source }, { ...options, edition, roots: [PATH] });
  const project = { read, crates: crates.map((spec) => ({ ...spec, isThorough: true })) };
  const analysis = side.reanalyze(project);
  const { files, sources } = expandFiles(project, analysis.files);
  side.latest = { project, sources, explain: analysis.explain };
  return resultOf(files[0]!);
}

function explain(side: Side | undefined, offset: number): Explained | undefined {
  const latest = side?.latest;
  if (!latest) return undefined;
  // A cursor just after a name is still on it.
  const before = offset > 0 ? latest.explain(PATH, offset - 1) : undefined;
  const found = before?.span.end === offset ? before : latest.explain(PATH, offset);
  if (!found) return undefined;
  const { summary, lines } = describeWhy(found, latest.sources);
  return {
    span: { start: found.span.start, end: found.span.end },
    summary,
    lines: lines.map((line) => ({ ...line, text: inPageWords(line.text) })),
  };
}

function reply(message: Reply): void {
  postMessage(message);
}

function fail(error: unknown): void {
  reply({ kind: 'failed', message: error instanceof Error ? error.message : String(error) });
}
