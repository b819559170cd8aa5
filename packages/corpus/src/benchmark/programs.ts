// Generated inputs, whose size is a parameter. Each gives its files and the number of sites in them.

export interface GeneratedInput {
  files: Record<string, string>;
  sites: number;
}

const PRELUDE = `use std::collections::HashMap;

pub struct Meter {
    pub names: HashMap<u32, String>,
    pub step: u32,
}

impl Meter {
    pub fn advance(&self, from: u32) -> u32 {
        from + self.step
    }
}
`;

/** Eight functions and the prelude make 100 lines. */
export function oneFile(functions: number): GeneratedInput {
  return { files: { 'lib.rs': PRELUDE + repeat(functions, functionWithTwoSites) }, sites: 2 * functions };
}

export function manyFiles(count: number): GeneratedInput {
  const module = `use crate::Meter;\n${repeat(8, functionWithTwoSites)}`;
  const modules = Array.from({ length: count }, (_, index) => [`part${index}.rs`, module]);
  const root = PRELUDE + repeat(count, (index) => `pub mod part${index};\n`);
  return { files: { 'lib.rs': root, ...Object.fromEntries(modules) }, sites: 16 * count };
}

export function oneFunction(sites: number): GeneratedInput {
  const statement = (index: number): string =>
    `    let value${index + 1} = value${index}.map(meter.advance);\n`;
  const body = `${repeat(sites, statement)}    value${sites}\n`;
  const text = `${PRELUDE}\npub fn run(meter: &Meter, value0: Option<u32>) -> Option<u32> {\n${body}}\n`;
  return { files: { 'lib.rs': text }, sites };
}

function functionWithTwoSites(index: number): string {
  return `
/// Names the readings that are above ${index}.
pub fn names${index}(meter: &Meter, readings: &[u32]) -> Vec<String> {
    let high = readings.iter().copied().filter(|reading| *reading > ${index});
    let next: Vec<u32> = high.map(meter.advance).collect();
    let mut names = Vec::<String>::with_capacity(next.len());
    let known = next.iter().filter_map(|key| meter.names.get(key));
    known.cloned().for_each(names.push);
    names.sort_by_key(|name| name.len());
    names
}
`;
}

function repeat(count: number, text: (index: number) => string): string {
  return Array.from({ length: count }, (_, index) => text(index)).join('');
}
