// The compiler resolver. It runs rustc, reads its errors, and yields the same sites as the static one.
// This file is the only way in.
export { isLint, parseMessage, type Message } from './errors/json';
export { isError, isSummary, mayBeSugar } from './errors/wording';
export { annotatedImplsOf } from './loop/autobox';
export { isInDocTest, isInMacroBody } from './loop/dots';
export * from './loop/exported-macros';
export { consult, openFile, tryProposals } from './loop/proposals';
export { isRefused, ownDiagnostics, reportedFiles, shownDiagnostic, type Reporting } from './loop/report';
export { filesToBuild, settle } from './loop/settle';
export { emptyFile, keyOf, sitesOf, type CrateState, type FileState, type ResolvedFile } from './loop/state';
export { showFile, type ShownFile } from './probes/shown-file';
export * from './rustc/arguments';
export { builder, commandFor, type Invocation } from './rustc/build';
export { checker, requireVerdict, rustcProgram, type CheckCommand, type Run } from './rustc/check';
export { Overlay, type CrateLocation } from './rustc/overlay';
export { remapDiagnostic } from './rustc/remap';
export { hasShadowTree, requireShadowTree, syncShadow, trimShadow } from './rustc/shadow';
export { resultOf, type Compilation, type RemainingError } from './targets/compilation';
export { checkDocTests, includedDocs } from './targets/doc-tests';
export { resolveWithCompiler } from './targets/resolve';
export * from './targets/static-results';
export { openCrate } from './targets/standalone';
