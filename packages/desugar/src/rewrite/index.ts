import type { Site } from '../sites/site';
import { hull, type Span } from '../span';
import { applyPatches, sourceMapOf, type SourceMap, type SourceMapOptions } from './apply';
import { attributePatches } from './attribute';
import { callPatches } from './call';
import { editsOf, generatedSpan, type Edit } from './edits';
import { methodValuePatches } from './method-value';
import { arrange } from './order';
import type { Patch } from './patch';

export interface Rewritten {
  code: string;
  /** In the order of both texts. Everything between two edits is copied as it is. */
  edits: Edit[];
  /** Where each site's expansion stands in `code`, in the order that the sites were given. */
  siteSpans: Span[];
  /** Builds the source map. */
  map(options?: SourceMapOptions): SourceMap;
}

/** Expands the sites in a file's text. They may come in any order, and may nest. */
export function rewrite(text: string, sites: readonly Site[]): Rewritten {
  if (sites.length === 0) {
    return { code: text, edits: [], siteSpans: [], map: (options) => sourceMapOf(text, [], options) };
  }
  const patches = arrange(text, sites, (site) => patchesOf(text, site));

  const edits = editsOf(patches, ({ site }) => site.span);
  const written = new Map<Site, Span>();
  patches.forEach(({ site }, index) => {
    const { generated } = edits[index]!;
    written.set(site, hull(generated, [written.get(site) ?? generated]));
  });

  const siteSpans = sites.map((site) => {
    const kept = generatedSpan(edits, site.span);
    return hull(kept, [written.get(site) ?? kept]);
  });
  const code = applyPatches(text, patches).toString();
  return { code, edits, siteSpans, map: (options) => sourceMapOf(text, patches, options) };
}

function patchesOf(text: string, site: Site): Patch[] {
  switch (site.kind) {
    case 'method-value':
      return methodValuePatches(text, site);
    case 'autobox':
    case 'method-call':
      return callPatches(text, site);
    case 'attribute':
      return attributePatches(text, site);
  }
}
