import { mkdirSync, mkdtempSync, realpathSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { attempt } from './failure';

/** Lends a new, private folder for the length of `work`. Removing it follows none of the links in it. */
export async function withScratch<Result>(
  work: (folder: string) => Promise<Result>,
  parent: string = tmpdir(),
): Promise<Result> {
  const folder = attempt(`make a folder in \`${parent}\``, () => {
    mkdirSync(parent, { recursive: true });
    return realpathSync(mkdtempSync(join(parent, 'dotsugar-')));
  });
  try {
    return await work(folder);
  } finally {
    rmSync(folder, { recursive: true, force: true });
  }
}
