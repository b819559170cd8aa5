// Small programs and manifests that the command's tests share.
import { lstatSync, readdirSync, readFileSync, readlinkSync } from 'node:fs';
import { join } from 'node:path';

export const BAR =
  'pub struct Bar(pub u8);\nimpl Bar { pub fn zoo(&self, val: u8) -> u8 { self.0 + val } }\n';
export const SUGARED = `${BAR}pub fn add(bar: Bar) -> Option<u8> { Some(1).map(bar.zoo) }\n`;
export const PLAIN = expanded(SUGARED);

export function expanded(text: string) {
  return text.replaceAll('(bar.zoo)', '(|val| bar.zoo(val))');
}

export function manifest(name: string, rest = '') {
  return `[package]\nname = "${name}"\nversion = "1.2.3"\n${rest}\n`;
}

/** Every file and link below a folder, to show that nothing changed. */
export function snapshot(folder: string, prefix = '') {
  const found = {};
  for (const name of readdirSync(folder)) {
    // A worker's folder holds pipes, and goes a moment after cargo has ended.
    if (`${prefix}${name}`.endsWith('dotsugar/workers')) continue;
    const path = join(folder, name);
    const stats = lstatSync(path);
    if (stats.isDirectory())
      Object.assign(found, { [`${prefix}${name}/`]: '' }, snapshot(path, `${prefix}${name}/`));
    else
      found[prefix + name] = stats.isSymbolicLink() ? `-> ${readlinkSync(path)}` : readFileSync(path, 'utf8');
  }
  return found;
}
