import type { Scope } from '../items/scope';
import type { Ty } from '../items/ty';
import { append } from '../memo';
import type { Span } from '../span';
import type { Expr } from '../syntax/ast';

export interface Local {
  name: string;
  ty: Ty;
  /** The offset of its declaration. */
  at: number;
  /** The block, arm, closure or function at whose end it goes out of scope. */
  region: Span;
  scope: Scope;
  /** The paths that name it. */
  uses: Expr[];
}

/** The variables in scope at the place that inference has reached. */
export class Locals {
  private readonly byName = new Map<string, Local[]>();
  private readonly declared: Local[] = [];

  constructor(private region: Span) {}

  find(name: string): Local | undefined {
    return this.byName.get(name)?.at(-1);
  }

  declare(name: string, ty: Ty, at: number, scope: Scope): Local {
    const local: Local = { name, ty, at, region: this.region, scope, uses: [] };
    append(this.byName, name, local);
    this.declared.push(local);
    return local;
  }

  /** Runs the action, after which the variables that it declared are out of scope. */
  within<Result>(region: Span, action: () => Result): Result {
    const outer = this.region;
    const count = this.declared.length;
    this.region = region;
    const result = action();
    while (this.declared.length > count) this.byName.get(this.declared.pop()!.name)!.pop();
    this.region = outer;
    return result;
  }
}
