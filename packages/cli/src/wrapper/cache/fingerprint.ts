// What the meaning of a dot can depend on, as hashes: its own function, the surface of its crate and of those
// upstream, and the signatures of the functions that its crate names.
import { lex, namesIn, surfaceOf, type Edition, type Section } from '@dotsugar/desugar';
import { hashOf } from '../../hash';

export interface Fingerprint {
  /** Of the whole text, and of the part of it that may matter anywhere. */
  text: string;
  shared: string;
  /** Every name in the file, and those in the shared part. */
  names: string[];
  sharedNames: string[];
  /** For each function, its name and a hash. */
  signatures: string[];
  sections: (Omit<Section, 'omittable' | 'depth'> & { hash: string })[];
}

/** All of a file that is not Rust may matter, as to a macro that reads it. */
export function fingerprintOf(path: string, text: string, edition: Edition): Fingerprint {
  const whole = hashOf(text);
  const { tokens, fault } = lex(path.endsWith('.rs') ? text : '', edition);
  const { shared, sharedNames, signatures, sections } = surfaceOf(tokens);
  return {
    text: whole,
    shared: hashOf(path, fault || tokens.length === 0 ? whole : shared),
    names: [...namesIn(tokens, { first: 0, end: tokens.length })],
    sharedNames: [...sharedNames],
    signatures: signatures.map(({ name, text: header }) => `${name} ${hashOf(path, header)}`),
    sections: sections.map(({ start, end, hasMacros, depth }) => {
      return { start, end, hasMacros, hash: hashOf(String(depth), text.slice(start, end)) };
    }),
  };
}
