import { collectDocTest } from '../items/collect';
import { Crate } from '../items/crate';
import { openSource, type SourceFile } from '../items/source-file';
import { findDocTests } from '../syntax/doc-tests';

/** Each doc test of a file as a crate of its own, which depends on the crate that it documents. */
export function docTestCrates(crate: Crate, file: SourceFile, mayMatter: (code: string) => boolean): Crate[] {
  const { spec, program } = crate;
  if (!file.origin) return [];
  return findDocTests(file.origin.text, file, mayMatter)
    .filter(({ code }) => mayMatter(code))
    .flatMap(({ code, start, edition = spec.edition }) => {
      const source = openSource(file.parser, code, edition, file.origin, start);
      if (source.fault) return [];
      const dependencies = { ...spec.dependencies, [spec.name]: spec.root };
      const test = new Crate(
        program,
        { ...spec, name: 'doctest', edition, dependencies, mayBeSnippet: false, isThorough: false },
        !spec.dependencies,
      );
      // rustdoc adds `extern crate` for the documented crate, which only edition 2015 needs.
      if (edition === '2015')
        test.root.define('type', spec.name, { resolution: crate.root, conditional: false });
      collectDocTest(test, source);
      return [test];
    });
}
