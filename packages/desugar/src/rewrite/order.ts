import type { Site } from '../sites/site';
import { outerFirst } from '../span';
import { close, type Patch } from './patch';

export interface SitePatch extends Patch {
  site: Site;
}

const ROLE_ORDER = { close: 0, open: 1, replace: 2 } as const;

/** Every site's patches, in the order of the output: outer sites open first and close last. */
export function arrange(
  text: string,
  sites: readonly Site[],
  patchesOf: (site: Site) => Patch[],
): SitePatch[] {
  const ranked = sites.toSorted(outerFirst).flatMap((site, depth) =>
    patchesOf(site)
      .filter((patch) => patch.text !== '' || patch.start < patch.end)
      .map((patch) => ({ patch: { ...patch, site }, rank: patch.role === 'close' ? -depth : depth })),
  );
  ranked.sort(
    (a, b) =>
      a.patch.start - b.patch.start || ROLE_ORDER[a.patch.role] - ROLE_ORDER[b.patch.role] || a.rank - b.rank,
  );
  return keepTokensApart(
    text,
    ranked.map(({ patch }) => patch),
  );
}

/** Two characters that would be read as one token, or as a literal's prefix. */
const FUSED = /^(?:[\p{XID_Continue}\p{Cs}][\p{XID_Continue}\p{Cs}"'#]|::|\|\||\/[*/])$/u;

/** Adds a space where a patch would join two tokens, as in `return(x).owned()` or `Job {id:x.share()}`. */
function keepTokensApart(text: string, patches: readonly SitePatch[]): SitePatch[] {
  const spaced: SitePatch[] = [];
  let copied = 0;
  let last = '';
  patches.forEach((patch, index) => {
    if (patch.start < copied) throw new Error(`two sites change the text at offset ${patch.start}`);
    if (patch.start > copied) last = text.charAt(patch.start - 1);
    if (FUSED.test(last + patch.text.charAt(0)))
      spaced.push({ ...close(patch.start, ' '), site: patch.site });
    spaced.push(patch);
    copied = patch.end;
    last = patch.text.at(-1) ?? last;

    if (patches[index + 1]?.start === copied || !FUSED.test(last + text.charAt(copied))) return;
    spaced.push({ ...close(copied, ' '), site: patch.site });
  });
  return spaced;
}
