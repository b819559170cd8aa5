// Turns what inference knows of one body into sites and findings.
import { mayHaveHiddenImpls } from '../items/hidden-code';
import type { BodySource } from '../items/crate';
import { mayHaveUnknownTrait } from '../items/traits-in-scope';
import { once } from '../memo';
import { spanOf } from '../span';
import { descendantsOf, loneName, type DotExpr, type Expr, type ExprOf } from '../syntax/ast';
import { parseBody } from '../syntax/bodies';
import { unlessTooDeep } from '../syntax/fragment';
import { showType } from '../types/display';
import type { DotFacts, Meaning } from '../types/facts';
import { inferBody } from '../types/infer-body';
import type { Inference } from '../types/inference';
import { planAutobox } from './autobox';
import { callSite, spansOf, type CallPlan } from './build-sites';
import { findCandidates, hasCandidateIn, type Candidates } from './candidates';
import { findOutliving, type BodyContext } from './capture';
import { judgeConflict } from './conflicts';
import { describeMethod, explainDot } from './describe';
import type { Doubt, Explanation } from './explanation';
import type { Finding } from './finding';
import { expectedData, forgottenPointer, isInsideMethod } from './forgotten';
import { planCallWithHoles, planMethodValue } from './method-values';
import { positionOf, type DotPosition } from './position';
import type { Site } from './site';
import { dialectOf, type Use } from './spellings';
import { describeUnknownDot, judgeUnknownDot } from './unknown-dots';
import { warningsAbout } from './warnings';

export interface BodyAnalysis {
  sites: Site[];
  findings: Finding[];
  block: ExprOf<'block'>;
  inference: Inference;
  explain(facts: DotFacts): Explanation;
}

/** With `thorough`, every dot is looked at in full, and not only the candidates. */
export function analyzeBody(source: BodySource, candidates: Candidates, thorough = false): BodyAnalysis {
  const dialect = dialectOf(source.file, candidates.uses);
  const block = parseBody(dialect, source.body);
  const inference = inferBody(
    {
      source,
      dialect,
      isOfInterest: (range) => thorough || hasCandidateIn(candidates, range),
      findsAllConflicts: thorough || source.scope.crate.spec.options.conflicts === 'strict',
    },
    block,
  );
  const judge = new Judge(inference, candidates.uses);
  judge.run(block);
  return {
    sites: judge.sites,
    findings: judge.findings,
    block,
    inference,
    explain: (facts) => judge.explain(facts),
  };
}

/** For a body that may have no candidates. Nothing when it nests too deeply. */
export function readBody(source: BodySource, thorough = true): BodyAnalysis | undefined {
  return unlessTooDeep(() => analyzeBody(source, findCandidates(source), thorough));
}

class Judge implements BodyContext {
  readonly sites: Site[] = [];
  readonly findings: Finding[] = [];
  readonly outliving = once(() => findOutliving(this.cx));
  private readonly explanations = new Map<DotFacts, Explanation>();
  /** The uses of spellings that are switched off, by the offset of the token that each applies to. */
  private readonly switchedOff: Map<number, Use>;

  constructor(
    readonly cx: Inference,
    private readonly uses: readonly Use[],
  ) {
    const { syntax } = cx.scope.crate.spec.options;
    const off = uses.filter(({ spelling }) => !syntax.includes(spelling.name));
    this.switchedOff = new Map(off.map((use) => [cx.request.dialect.tokens.start(use.at), use]));
  }

  run(block: Expr): void {
    for (const facts of this.cx.dots.values()) {
      const use = facts.expr.spelled && this.switchedOff.get(facts.expr.nameSpan.start);
      if (use) this.refuseSpelling(facts, use);
      else if (!isCallWithHoles(facts.expr)) this.judgeDot(facts);
    }
    if (this.uses.length > 0) this.judgeHoles(block);
  }

  explain(facts: DotFacts): Explanation {
    return this.explanations.get(facts) ?? explainDot(facts, this.isCalled(facts.expr));
  }

  private positionOf(expr: Expr): DotPosition {
    return positionOf(expr, (macro) => this.cx.standardMacros.get(macro));
  }

  /** Nothing for a method call. */
  private valuePosition(expr: DotExpr): DotPosition | undefined {
    return expr.kind === 'field' ? this.positionOf(expr) : undefined;
  }

  private isCalled(expr: DotExpr): boolean {
    return expr.kind === 'method-call' || this.positionOf(expr).kind === 'callee';
  }

  private judgeDot(facts: DotFacts): void {
    const { expr, meaning, conflict } = facts;
    switch (meaning.kind) {
      case 'field': {
        const finding = conflict && judgeConflict(this, facts, conflict, this.positionOf(expr));
        // Where `cfg` removes the field, the name is the method.
        if (finding?.level === 'error' && finding.reason === 'data-field' && meaning.pick.field?.conditional)
          this.warn(facts, 'several-methods');
        else if (finding) this.findings.push(finding);
        return;
      }
      case 'method':
        return this.judgeMethod(facts, meaning);
      case 'unknown':
        return this.judgeUnknown(facts, meaning.doubt);
      case 'missing': {
        const { span } = expr.spelled!.trait!;
        const trait = this.cx.request.dialect.tokens.slice(span);
        this.findings.push(
          meaning.what === 'trait'
            ? { code: 'syntax', reason: 'unknown-trait', span, name: trait }
            : {
                code: 'syntax',
                reason: 'no-such-method',
                span: expr.nameSpan,
                name: expr.name,
                owner: trait,
              },
        );
      }
    }
  }

  private judgeMethod(facts: DotFacts, meaning: Meaning & { kind: 'method' }): void {
    const { expr } = facts;
    if (expr.kind === 'method-call' && !meaning.boxed && !expr.spelled) return;
    const position = this.valuePosition(expr);
    const expected = position?.kind === 'value' ? expectedData(this.cx, facts) : undefined;
    if ((position?.kind === 'not-called' || expected) && !expr.spelled?.isExplicit) {
      const method = meaning.pick.member;
      const arity = method.signature.params.length;
      this.findings.push({
        code: 'not-called',
        ...spansOf(expr),
        position: position?.kind === 'not-called' ? position.position : 'expected-type',
        ...(expected && { expected, pointer: forgottenPointer(this.cx, facts) }),
        isInsideMethod: isInsideMethod(this.cx, expr, method),
        method: describeMethod(method),
        arity,
      });
      return;
    }
    const plan = this.planCall(facts);
    if (!plan) return;
    if (position && position.kind !== 'callee') {
      const { site, capture } = planMethodValue(this, facts, meaning, plan);
      this.findings.push(...warningsAbout(this, expr, facts, site));
      return this.add(site, facts, explainDot(facts, false, capture));
    }
    this.add(
      callSite(this.cx.request.dialect.tokens, expr, position?.parentheses ?? [], plan),
      facts,
      explainDot(facts, true),
    );
  }

  /** Nothing when the receiver would have to be boxed, and cannot be. */
  private planCall(facts: DotFacts | undefined): CallPlan | undefined {
    if (facts?.meaning.kind !== 'method') return { resolver: 'static' };
    const { pick, boxed } = facts.meaning;
    if (!boxed) {
      const unsizes = facts.steps[pick.step]!.via === 'unsize';
      const derefs = '*'.repeat(unsizes ? 0 : pick.step);
      return {
        resolver: 'static',
        adjustment: { prefix: { '&': '&', '&mut': '&mut ', '': '' }[pick.autoref ?? ''] + derefs, unsizes },
      };
    }
    const boxing = planAutobox(this.cx, facts, boxed);
    if (boxing && 'code' in boxing) this.findings.push(boxing);
    return boxing && !('code' in boxing) ? { resolver: 'static', boxing } : undefined;
  }

  private judgeUnknown(facts: DotFacts, doubt: Doubt): void {
    const { expr } = facts;
    if (expr.spelled && expr.parent?.kind !== 'path') {
      // A called `bar.::zoo(1)` needs no type to be written as plain Rust.
      if (expr.kind === 'field' || expr.spelled.trait) return this.warn(facts, doubt);
      return this.add(
        callSite(this.cx.request.dialect.tokens, expr, [], { resolver: 'static' }),
        facts,
        explainDot(facts, true),
      );
    }
    if (expr.spelled) {
      const isWanted = facts.expectation?.kind === 'function' && this.cx.world.hasMethod(expr.name);
      return isWanted ? this.warn(facts, doubt) : undefined;
    }
    const finding = judgeUnknownDot(this.cx, facts, doubt, this.valuePosition(expr));
    if (finding) this.findings.push(finding);
  }

  private refuseSpelling({ expr, meaning, scope }: DotFacts, use: Use): void {
    // A path may lead into a dependency that nothing here names, unless the variable is known to have the method.
    const isCertain =
      !use.yieldsTo ||
      (meaning.kind === 'method' && (!scope.crate.hasUnlistedDependencies || !this.isCalled(expr)));
    if (isCertain) this.findings.push(spellingOff(use));
  }

  private judgeHoles(block: Expr): void {
    const filled = new Set(
      [...this.cx.impliedClosures.keys()].flatMap(({ holes = [] }) => holes.map(({ span }) => span.start)),
    );
    let isUsable = true;
    for (const expr of descendantsOf(block)) {
      if (expr.kind !== 'path' || !loneName(expr.path)?.startsWith('$')) continue;
      const use = this.switchedOff.get(expr.start);
      if (use) this.findings.push(spellingOff(use));
      else if (!filled.has(expr.start))
        this.findings.push({ code: 'syntax', reason: 'stray-placeholder', span: spanOf(expr) });
      isUsable &&= !use;
    }
    for (const closure of isUsable ? this.cx.impliedClosures.keys() : []) {
      const facts = this.cx.dots.get(closure.body as DotExpr);
      if (facts?.expr.spelled?.trait && facts.meaning.kind !== 'method') this.judgeDot(facts);
      else this.addCallWithHoles(closure, facts);
    }
  }

  private addCallWithHoles(closure: ExprOf<'closure'>, facts: DotFacts | undefined): void {
    const plan = this.planCall(facts);
    if (!plan) return;
    const { site, capture } = planCallWithHoles(this, closure, facts, plan);
    if (facts?.meaning.kind !== 'method') return void this.sites.push(site);
    this.findings.push(...warningsAbout(this, closure, facts, site));
    this.add(site, facts, explainDot(facts, false, capture));
  }

  private add(site: Site & { why?: Explanation }, facts: DotFacts, why: Explanation): void {
    this.explanations.set(facts, why);
    this.sites.push({ ...site, why } as Site);
  }

  private warn(facts: DotFacts, doubt: Doubt): void {
    const { expr, steps } = facts;
    if (
      expr.spelled &&
      doubt === 'no-method' &&
      !expr.spelled.trait &&
      !this.cx.world.hasMethod(expr.name) &&
      this.isSelfContained()
    ) {
      this.findings.push({
        code: 'syntax',
        reason: 'no-such-method',
        span: expr.nameSpan,
        name: expr.name,
        owner: showType(steps[0]!.ty),
      });
    } else {
      this.findings.push(describeUnknownDot(this.cx, facts, doubt, this.valuePosition(expr)));
    }
  }

  /** Whether no dependency or macro could supply a method. */
  private isSelfContained(): boolean {
    const { crate } = this.cx.scope;
    const hasUnknownDependency = Object.values(crate.spec.dependencies ?? {}).includes(null);
    return (
      !hasUnknownDependency &&
      !mayHaveUnknownTrait(this.cx.scope) &&
      !crate.adts.some((adt) => mayHaveHiddenImpls(adt))
    );
  }
}

function isCallWithHoles({ parent }: Expr): boolean {
  return parent?.kind === 'closure' && parent.holes !== undefined;
}

function spellingOff({ spelling, span }: Use): Finding {
  return { code: 'syntax', reason: 'spelling-off', spelling: spelling.name, span };
}
