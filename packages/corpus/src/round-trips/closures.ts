import { rewrite, type Site } from '@dotsugar/desugar';
import { closuresInExpression, type RespellableClosure } from './candidates';
import { respellClosures } from './respell';
import { measureRestoring, type SiteVerdict, type Restoring } from './restoring';
import type { Subject, SubjectFile } from './subject';

/** Respells every `|a| x.m(a)` as `x.m`, which must expand to that closure, up to its parameters' names. */
export function measureClosures(subject: Subject): Restoring {
  return measureRestoring(subject, {
    candidatesOf: ({ candidates }) => candidates.closures,
    respell: ({ text }, closures) => respellClosures(text, closures),
    compare,
  });
}

function compare(
  file: SubjectFile,
  respelled: string,
  pairs: readonly [RespellableClosure, Site][],
): SiteVerdict[] {
  return pairs.map(([original, site]) => {
    // Each site is expanded alone, so that the text of its receiver is what was written.
    const { code, siteSpans } = rewrite(respelled, [site]);
    const detail = code.slice(siteSpans[0]?.start, siteSpans[0]?.end);
    const receiver = file.text.slice(original.receiver.start, original.receiver.end);
    return { ...compareClosure(original, receiver, site, detail), detail: detail.replace(/\s+/g, ' ') };
  });
}

/** The expansion is read back with the grammar. The site says only which form to expect. */
function compareClosure(
  original: RespellableClosure,
  receiver: string,
  site: Site,
  expansion: string,
): SiteVerdict {
  if (site.kind !== 'method-value') return { wrong: `the expansion is a ${site.kind}` };
  const { isAsync } = site.closure;
  const plain = isAsync
    ? expansion.replace(/\basync (?=move \||\|)/, '').replace(/\.await(?=[\s)}]*$)/, '')
    : expansion;
  const restored = closuresInExpression(plain).at(-1);
  if (restored?.method !== original.method)
    return { wrong: 'the expansion is not a closure that calls the method' };
  if (restored.arity !== original.arity)
    return { wrong: `the arity is ${restored.arity}, not ${original.arity}` };

  const differences = isAsync ? ['an `async` closure'] : [];
  if (site.binding) {
    if (original.staysInside) return { wrong: 'a place is evaluated once' };
    differences.push('the receiver is evaluated once');
  } else {
    const bare = (text: string): string => text.replace(/\s/g, '');
    if (bare(restored.receiverText) !== bare(receiver)) return { wrong: 'the receiver differs' };
    if (restored.isMove !== original.isMove)
      differences.push(`\`move\` is ${restored.isMove ? 'added' : 'dropped'}`);
  }
  if (restored.hasAnnotations !== original.hasAnnotations) {
    differences.push(`annotations are ${restored.hasAnnotations ? 'added' : 'dropped'}`);
  }
  return { differences };
}
