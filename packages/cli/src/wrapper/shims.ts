// The two copies of `shim.bash`, and what Node must know of the crates that they let through.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { installedPath } from '../install';

/** The settings under `[build]` that name a shim, each with the variable that holds the program that it replaces. */
export const SHIMS = [
  { setting: 'rustc-wrapper', name: 'dotsugar-rustc', replaced: 'DOTSUGAR_RUSTC_WRAPPER' },
  // Only this one is part of an artifact's hash, and only the one above sees crates outside the workspace.
  { setting: 'rustc-workspace-wrapper', name: 'dotsugar-rustc', replaced: 'DOTSUGAR_WORKSPACE_WRAPPER' },
  { setting: 'rustdoc', name: 'dotsugar-rustdoc', replaced: 'DOTSUGAR_RUSTDOC' },
] as const;

export function shimPath(name: (typeof SHIMS)[number]['name']): string {
  return installedPath(`dist/${name}`);
}

export function isShim(program: string): boolean {
  return /(?:^|\/)dotsugar-rust(?:do)?c$/.test(program);
}

export function isDownloaded(manifestFolder: string, hasCappedLints: boolean): boolean {
  const isMarked = ['.cargo-ok', '.cargo-checksum.json'].some((mark) =>
    existsSync(join(manifestFolder, mark)),
  );
  return hasCappedLints && (isMarked || manifestFolder.includes('/git/checkouts/'));
}
