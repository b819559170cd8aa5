// Real code seldom has a name that tempts the resolver. A decoy gives every dot one.
import { analyzeAs, type Subject, type SubjectFile } from './subject';
import { accountFor, type Untouched } from './untouched';

export interface Decoys extends Pick<Untouched, 'wrong'> {
  /** How many calls and field reads had a decoy. */
  dots: number;
}

interface Decoy {
  /** Finds the dots in a file's text. Its group is the name. */
  pattern: RegExp;
  receiver: string;
}

/** They are tried apart, since the method for a field would hide the boxed one of that name. */
const DECOYS: readonly Decoy[] = [
  { pattern: /(?<!\.)\.\s*([a-z_]\w*)\s*(?:\(|::<)/g, receiver: 'self: ::std::boxed::Box<Self>' },
  { pattern: /(?<!\.)\.(?!await\b)([a-z_]\w*)\b(?!\s*[(!]|::)/g, receiver: '&self' },
];

/** Every type gets a boxed namesake of each method that is called, and then a method for each field that is read. */
export function measureDecoys(subject: Subject): Decoys {
  const result: Decoys = { dots: 0, wrong: [] };
  for (const { pattern, receiver } of DECOYS) {
    const withDecoy = ({ text }: SubjectFile): { text: string } => {
      const names = [...text.matchAll(pattern)].map(([, name]) => name!);
      result.dots += names.length;
      return { text: `${text}\n${decoyTrait(new Set(names), receiver)}` };
    };
    const texts = new Map(subject.files.map((file) => [file.path, withDecoy(file)]));
    result.wrong.push(...accountFor(subject, analyzeAs(subject, texts)).wrong);
  }
  return result;
}

/** Where a decoy does take a call, as on a `Box`, its result stays open, even after a turbofish, so that no later dot is misjudged. */
function decoyTrait(names: Iterable<string>, receiver: string): string {
  const methods = [...names].map((name) => `fn r#${name}<A, B, C, R>(${receiver}) -> R { loop {} }`);
  return `trait Decoy { ${methods.join(' ')} }\nimpl<T: ?Sized> Decoy for T {}\n`;
}
