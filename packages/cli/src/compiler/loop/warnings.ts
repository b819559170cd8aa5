// What a method value hides, where only rustc knows the receiver's type. Each warning is kept on its site, so it
// stands and falls with it, and a build that remembers the site shows it again.
import { isGuard, type Finding, type Site, type SiteWarning } from '@dotsugar/desugar';
import { hasCode, textOf } from '../errors/json';
import { receiverTypeIn, similarSignatureIn } from '../errors/wording';
import type { ErrorsByKey } from '../probes/questions';
import { about, type FileDot } from './dots';
import { ask, rewriteAt, type FileState } from './state';

/** Asks about a site whose syntax leaves room for a warning. */
export function askWhatIsHidden(file: FileState, dot: FileDot, site: Site): void {
  if (site.kind !== 'method-value' || dot.isInMacro) return;
  const { binding, closure } = site;
  const evaluated = binding?.parts ? binding.parts.find(({ role }) => role === 'base') : binding;
  if (evaluated && (!binding?.parts || binding.ownsIndexed)) {
    if (site.resolver === 'compiler' && dot.syntax.isKept())
      ask(file, { ...about(dot), kind: 'guard', copied: evaluated.span });
  } else if (closure.isMove && (!binding || binding.ownsIndexed) && dot.syntax.laterUse()) {
    ask(file, { ...about(dot), kind: 'copy' });
  }
}

/** `let mut add = model.borrow_mut().push;` */
export function takeGuard(file: FileState, dot: FileDot, guard: FileDot['span'], answer: ErrorsByKey): void {
  const [, path, guardType] = /^((?:\w+::)*)(\w+)<'/.exec(receiverTypeIn(answer('type'))) ?? [];
  if (guardType && isGuard(guardType, /^(?:$|std::|core::)/.test(path!)))
    warn(file, dot, { code: 'held-guard', guard, guardType });
}

/** `Box::new(clicks.bump)`, where `clicks` is `Copy` and `bump` takes `&mut self` */
export function takeCopy(file: FileState, dot: FileDot, answer: ErrorsByKey): void {
  const signatures = answer('misspelled').map((error) => textOf(similarSignatureIn(error, dot.name)));
  const mutates = signatures.some((signature) => /\(\s*&(?:'\w+ )?mut self\b/.test(signature));
  const isCopy =
    !answer('copy').some((error) => hasCode(error, 'E0277')) &&
    !receiverTypeIn(answer('type')).startsWith('&');
  const laterUse = dot.syntax.laterUse();
  const isByOption = file.options.capture === 'move' && !dot.syntax.isKept();
  if (mutates && isCopy && laterUse) warn(file, dot, { code: 'copied-receiver', laterUse, isByOption });
}

export function warningOn(site: Site): Finding | undefined {
  if (site.kind !== 'method-value' || !site.warning) return undefined;
  const { warning, ...plain } = site;
  return warning.code === 'never-called' ? warning : { ...warning, site: plain };
}

type Details<Each = SiteWarning> = Each extends SiteWarning
  ? Omit<Each, 'span' | 'name' | 'expression'>
  : never;

function warn(file: FileState, dot: FileDot, details: Details): void {
  const rewrite = rewriteAt(file, dot);
  const { span, name, expression } = dot;
  if (rewrite?.site.kind === 'method-value')
    rewrite.site = { warning: { ...details, span, name, expression }, ...rewrite.site };
}
