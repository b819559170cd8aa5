// One crate in two spellings. `⟪…⟫` is only in the sugared one, and `⟦…⟧` only in its legal twin.
// `‹name›` marks a place to ask about.

const MANIFEST = `[package]
name = "shop"
edition = "2021"
[dependencies]
maker = { path = "maker" }
[package.metadata.dotsugar]
syntax = ["path", "ellipsis", "dot-path", "qualified", "placeholder"]
[workspace]
`;

/** The static resolver cannot see what a procedural macro writes. */
const MAKER = `#[proc_macro]
pub fn meter(_: proc_macro::TokenStream) -> proc_macro::TokenStream {
    "pub struct Meter; impl Meter { pub fn read(&self, at: u8) -> i64 { at.into() } }".parse().unwrap()
}
`;

const LIB = `#![allow(dead_code, unused_variables)]
mod closed;
mod crlf;
mod made {
    maker::meter!();
}

pub struct ‹Bar›Bar {
    pub ‹size›size: u32,
}

pub trait ‹Scale›Scale {
    fn ‹scale›scale(&self, by: u8) -> u16;
}

impl Scale for Bar {
    fn scale(&self, by: u8) -> u16 {
        by.into()
    }
}

impl Bar {
    /// Adds the size.
    pub fn ‹zoo›zoo(&self, val: u8) -> u32 {
        self.size + u32::from(val)
    }

    pub fn sum(&self, a: u8, b: u8) -> u8 {
        a + b
    }

    ⟪#[autobox] ⟫pub fn ‹owned›owned(self: Box<Self>, extra: u32) -> u32 {
        self.size + extra
    }
}

pub fn ‹make›make(size: u32) -> Bar {
    Bar { size }
}

pub fn ‹values›values(‹bar›bar: &Bar, foo: Option<u8>) -> u32 {
    ‹let größe›let ‹größe›größe = ("é😀", foo.map‹open›(⟦|val| ⟧‹receiver›bar.‹value›zoo‹value end›⟦(val)⟧), ‹after›foo).1;
    let ‹once›once = foo.map(⟦{ let recv = ⟧‹bound›make(‹argument›1)⟦; move |val| recv⟧.‹bound value›zoo⟦(val) }⟧);‹last›
    let direct = ⟪(⟫bar.‹direct›zoo⟪)⟫(‹direct argument›2);
    größe.‹chained›unwrap_or(direct) + once.unwrap_or(0)
}

pub fn boxes(job: Bar) -> u32 {
    let ‹total›total = ⟦Box::new(⟧‹boxed›job⟦)⟧.‹autobox›owned(‹box argument›3) + ‹after box›make(2).size;
    total
}

pub fn returned(bar: Bar) -> impl Fn(u8) -> u32 {
    ⟦move |val| ⟧‹moved›bar.zoo⟦(val)⟧
}

pub fn spellings(bar: Bar, foo: Option<u8>) {
    let ‹a›a = foo.map(⟦|val| ⟧bar⟪::⟫⟦.⟧‹path›zoo⟦(val)⟧);
    let ‹b›b = foo.map(⟦|val| ⟧bar.‹ellipsis›zoo⟪(...)⟫⟦(val)⟧);
    let ‹c›c = foo.map(⟦|val| ⟧bar.⟪::⟫‹dot-path›zoo⟦(val)⟧);
    let ‹d›d = foo.map(⟦|by| ‹trait›Scale::‹qualified›sc‹in path›ale(&⟧bar⟪.‹trait›Scale::‹qualified›sc‹in path›ale⟫⟦, by)⟧);
    let ‹e›e = foo.map(⟦|arg| ⟧bar.‹placeholder›sum(⟪$0⟫⟦arg⟧, ‹second›4));
}

pub fn from_macro(meter: made::Meter, foo: Option<u8>) -> i64 {
    let ‹reading›reading = foo.map(⟦|arg| ⟧‹meter›meter.‹read›read⟦(arg)⟧);
    // More here.
    reading.unwrap_or(0)
}

macro_rules! same {
    ($value:expr) => {
        $value
    };
}

pub fn in_own_macro(bar: &Bar, foo: Option<u8>) -> Option<u16> {
    same!(foo.map(⟦|arg| ⟧bar.‹in own macro›scale⟦(arg)⟧))
}

pub fn plain(bar: &Bar, foo: Option<u8>) -> Option<u32> {
    let first = foo.map(|n| bar.‹closure›zoo(n));
    first.or(closed::‹call›unopened(bar, foo))
}

#[test]
fn ‹test›adds() {
    ‹assert›assert_eq!(Some(1).map(⟦{ let recv = ⟧make(1)⟦; move |val| recv⟧.‹in macro›zoo⟦(val) }⟧), Some(2));
}
`;

const CLOSED = `use crate::Bar;

pub fn unopened(bar: &Bar, foo: Option<u8>) -> Option<u32> {
    /* ü😀 */ foo.map(⟦|val| ⟧bar.zoo⟦(val)⟧).map(|n| n + bar.zoo(1))
}
`;

const CRLF = `use crate::{make, Bar};

pub fn lines(bar: &Bar, foo: Option<u8>) -> u32 {
    let ‹wide›wide = ("😀", foo.map(⟦|val| ⟧bar.‹crlf value›zoo⟦(val)⟧), bar.‹crlf field›size);
    let tall = ⟦Box::new(⟧make(
        wide.2,
    )⟦)⟧
    .‹crlf box›owned(1);
    tall
}
`.replaceAll('\n', '\r\n');

const TEMPLATES = {
  'Cargo.toml': MANIFEST,
  'maker/Cargo.toml': '[package]\nname = "maker"\nedition = "2021"\n[lib]\nproc-macro = true\n',
  'maker/src/lib.rs': MAKER,
  'src/lib.rs': LIB,
  'src/closed.rs': CLOSED,
  'src/crlf.rs': CRLF,
};

/** `shared[offset]` counts the characters before it that both spellings have. `own` tells the others. */
function spell(template: string, isSugared: boolean) {
  const file = { text: '', shared: [0], own: [] as boolean[], places: {} as Record<string, number> };
  let inside = '';
  for (const [part, name] of template.matchAll(/‹(.*?)›|[^]/g)) {
    if ('⟪⟦⟫⟧'.includes(part)) inside = '⟪⟦'.includes(part) ? part : '';
    else if (inside === (isSugared ? '⟦' : '⟪')) continue;
    else if (name) file.places[name] = file.text.length;
    else {
      file.text += part;
      file.own.push(inside !== '');
      file.shared.push(file.shared.at(-1)! + (inside ? 0 : 1));
    }
  }
  return file;
}

export const twin = (isSugared: boolean) =>
  Object.fromEntries(Object.entries(TEMPLATES).map(([path, template]) => [path, spell(template, isSugared)]));

export const textsOf = (files) =>
  Object.fromEntries(Object.entries(files).map(([path, { text }]) => [path, text]));
