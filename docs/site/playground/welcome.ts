import { DEFAULT_EDITION, DEFAULT_OPTIONS } from '@dotsugar/desugar';
import type { Program } from '../link';

/** What a first visit shows. */
export const WELCOME: Program = {
  edition: DEFAULT_EDITION,
  options: DEFAULT_OPTIONS,
  source: `struct Scale(u32);

impl Scale {
    fn apply(&self, n: u32) -> u32 { n * self.0 }
    fn retire(self: Box<Self>) -> u32 { self.0 }
}

fn scaler(scale: Scale) -> impl Fn(u32) -> u32 {
    scale.apply // Returned, so it must move.
}

fn main() {
    // A method without its call is a closure.
    let double = Scale(2);
    let mut seen = Vec::new();
    (1..=3).map(double.apply).for_each(seen.push);

    // A method that takes Box<Self> boxes its receiver.
    let factor = double.retire();

    println!("{seen:?} {}", scaler(Scale(factor))(21));
}
`,
};
