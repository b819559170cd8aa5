// Rust projects on disk, as the core takes them. Nothing here runs cargo or writes a file.
export {
  cratesOf,
  standaloneCrate,
  targetsOf,
  type Disk,
  type Overrides,
  type PackageTarget,
} from './crates';
export { findRust } from './folders';
export { loadInput, loadTarget, openDisk, type Input } from './input';
export { libraryOf, type Package, type Packages } from './packages';
export { reachedFrom } from './references';
export type { Settings } from './settings';
export type { SourceFiles, Unreadable } from './sources';
