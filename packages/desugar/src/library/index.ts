import { sourceRangeOf } from '../diagnostics/draft';
import type { Sources } from '../diagnostics/lines';
import { renderDiagnostic } from '../diagnostics/to-rustc';
import { expandProject, type ExpandedFile } from '../expansion';
import { DEFAULT_EDITION, OptionError } from '../options';
import type { Host } from '../project';
import { rewrite } from '../rewrite';
import { spanOf } from '../span';
import { projectOf } from './memory-project';
import type { DesugarResult, FoundSite, Library } from './types';

/** The public functions, on a platform's host. */
export function createLibrary(loadHost: () => Host | Promise<Host>): Library {
  const desugarFiles: Library['desugarFiles'] = async (files, options = {}) => {
    const project = projectOf(files, options);
    const { files: expanded, sources } = expandProject(await loadHost(), project);

    const reached = new Map(expanded.map((file) => [file.path, file]));
    const hasFailed = expanded.some(({ rewritten }) => !rewritten);
    const results = Object.entries(files).map(
      ([path, text]) =>
        [path, resultOf(reached.get(path) ?? unreached(path, text, hasFailed), sources)] as const,
    );
    return {
      files: Object.fromEntries(results),
      diagnostics: results.flatMap(([, result]) => result.diagnostics),
    };
  };

  const desugar: Library['desugar'] = async (source, options = {}) => {
    if (typeof source !== 'string') throw new TypeError('the source must be a string');
    if (typeof options !== 'object' || options === null)
      throw new OptionError('the options must be an object');
    const { path = 'input.rs', ...common } = options;
    if (typeof path !== 'string' || !path) throw new OptionError('`path` must be a file name');
    if ('roots' in common) throw new OptionError('`roots` is an option of `desugarFiles`');
    const { files } = await desugarFiles({ [path]: source }, { ...common, roots: [path] });
    return files[path] as DesugarResult;
  };

  return { desugar, desugarFiles };
}

/** A file that no crate reaches is data, and comes back as it is. */
function unreached(path: string, text: string, hasFailed: boolean): ExpandedFile {
  const rewritten = hasFailed ? undefined : rewrite(text, []);
  return { path, text, edition: DEFAULT_EDITION, sites: [], findings: [], diagnostics: [], rewritten };
}

function resultOf({ path, sites, diagnostics, rewritten }: ExpandedFile, sources: Sources): DesugarResult {
  return {
    code: rewritten?.code ?? null,
    map: rewritten?.map({ source: path }) ?? null,
    sites: sites.map((site, index): FoundSite => {
      const { line, column } = sourceRangeOf({ ...spanOf(site.span), path }, sources);
      const found = {
        kind: site.kind,
        span: spanOf(site.span),
        line,
        column,
        generated: rewritten?.siteSpans[index] ?? null,
      };
      return site.kind === 'attribute'
        ? found
        : { ...found, method: site.method, receiver: spanOf(site.receiver), why: site.why };
    }),
    diagnostics: diagnostics.map((diagnostic) => ({
      ...diagnostic,
      rendered: renderDiagnostic(diagnostic, sources),
    })),
  };
}
