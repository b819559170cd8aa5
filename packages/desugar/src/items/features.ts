// What a crate's `#![feature(…)]` attributes do to the meaning of a dot.
import { innerAttributes } from '../syntax/attributes';
import type { Tokens } from '../syntax/tokens';
import type { Crate } from './crate';

/** Families of language features that are about attributes, code generation, macros and constants. */
const HARMLESS_FAMILY =
  /^(?:abi|asm|c_variadic|cfg|const|custom|diagnostic|doc|ffi|link|macro|naked|offset_of|rustdoc)(?:_|$)|_(?:attribute|attributes|lint|lints|target_feature)$/;

/**
 * The other language features under which lookup holds. Either they leave it alone, or what they add
 * is unknown where it stands, as an item or a statement that the grammar rejects is.
 */
const UNDERSTOOD = new Set(
  `adt_const_params alloc_error_handler allow_internal_unstable arbitrary_self_types arbitrary_self_types_pointers
  associated_type_bounds associated_type_defaults async_closure async_fn_in_trait auto_traits box_patterns
  closure_lifetime_binder closure_track_caller coroutines decl_macro default_field_values dropck_eyepatch
  exhaustive_patterns explicit_tail_calls extern_types f128 f16 final_associated_functions fn_align fn_delegation
  gen_blocks generic_arg_infer generic_associated_types generic_const_exprs if_let_guard impl_trait_in_assoc_type
  inline_const intra_doc_pointers lang_items let_chains let_else marker_trait_attr min_specialization must_not_suspend
  negative_impls never_type postfix_match proc_macro_hygiene register_tool repr_simd rustc_attrs specialization
  staged_api test thread_local trait_alias trait_upcasting try_blocks type_alias_impl_trait unboxed_closures
  unsized_fn_params yeet_expr yield_expr`.split(/\s+/),
);

export function featuresOf(tokens: Tokens): string[] {
  return innerAttributes(tokens, 0)
    .filter(({ path, input }) => path === 'feature' && tokens.isOpener(input.first))
    .flatMap(({ input }) => tokens.split(tokens.inside(input.first), ','))
    .map(({ first }) => tokens.name(first))
    .filter((name) => !HARMLESS_FAMILY.test(name));
}

/** Such a feature may change what any dot means, as `pin_ergonomics` and `deref_patterns` do. */
export function hasUnknownFeature({ features, program }: Crate): boolean {
  return features.some((name) => !UNDERSTOOD.has(name) && !program.std.hasFeature(name));
}

/** Without a feature, rustc passes over std's unstable methods where a stable one fits. */
export function mayUseUnstable({ features }: Crate): boolean {
  return features.length > 0;
}
