// A file's surface as hashes, which is all that a later build needs to tell what has changed.
import { lex, surfaceOf, type Edition, type Section, type Surface } from '@dotsugar/desugar';
import { hashOf } from '../../hash';

export interface Fingerprint extends Pick<Surface, 'macros' | 'imports'> {
  /** Of the whole text, and of the part of it that may matter anywhere. */
  text: string;
  shared: string;
  /** Every name in the file, and those that its surface refers to. */
  names: string[];
  references: string[];
  /** For each function, type and constant, its name and a hash. */
  signatures: string[];
  sections: (Section & { hash: string })[];
}

/** All of a file that is not Rust may matter, as to a macro that reads it. */
export function fingerprintOf(path: string, text: string, edition: Edition): Fingerprint {
  const { tokens } = lex(path.endsWith('.rs') ? text : '', edition);
  const { shared, references, signatures, sections, macros, imports } = surfaceOf(tokens);
  const names = new Set(references);
  for (let index = 0; index < tokens.length; index++) if (tokens.isName(index)) names.add(tokens.name(index));
  return {
    text: hashOf(text),
    shared: hashOf(path, tokens.length === 0 ? text : shared),
    macros,
    imports,
    names: [...names],
    references: [...references],
    signatures: signatures.map(({ name, text: signature }) => `${name} ${hashOf(path, signature)}`),
    sections: sections.map((section) => {
      return {
        ...section,
        hash: hashOf(`${path} ${section.context} ${text.slice(section.start, section.end)}`),
      };
    }),
  };
}
