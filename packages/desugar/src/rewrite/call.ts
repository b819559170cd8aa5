import type { MethodCallSite, MethodValueSite } from '../sites/site';
import { contains } from '../span';
import { boxingWrapper } from './autobox';
import { close, open, type Patch } from './patch';
import { argumentListPatches, qualifiedWrapper, selectorPatches } from './qualified';
import { replaceTokens } from './trivia';

/** The plain method call that every sugar comes down to. */
export interface PlainCall {
  /** What goes before the receiver. */
  opening: string;
  /** Everything else. */
  patches: Patch[];
}

/** Rewrites a call that stays one. */
export function callPatches(text: string, site: MethodCallSite): Patch[] {
  const { opening, patches } = callOf(text, site);
  return [open(site.receiver.start, opening), ...patches];
}

/** `passed` holds the arguments to write where the site has no argument list of its own. */
export function callOf(text: string, site: MethodCallSite | MethodValueSite, passed?: string[]): PlainCall {
  const { qualified, receiver, span } = site;
  const boxing = boxingWrapper(site.boxing);
  const patches = [
    close(receiver.end, boxing.after),
    ...site.substitutions
      .filter((substitution) => !qualified || !contains(qualified.selector, substitution.span))
      .flatMap((substitution) => replaceTokens(text, substitution.span, substitution.text)),
  ];
  if (!qualified) {
    if (passed) patches.push(close(span.end, `(${passed.join(', ')})`));
    return { opening: boxing.before, patches };
  }

  const hasArguments = passed ? passed.length > 0 : qualified.hasArguments;
  const path = qualifiedWrapper(text, site.method, qualified, hasArguments);
  patches.push(close(receiver.end, path.after), ...selectorPatches(text, qualified));
  if (passed) patches.push(close(span.end, `${hasArguments ? ' ' : ''}${passed.join(', ')})`));
  else patches.push(...argumentListPatches(text, qualified));
  return { opening: path.before + boxing.before, patches };
}
