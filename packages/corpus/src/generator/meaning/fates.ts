// What happens to the closure. The words in capitals are filled in:
//   SETUP  declares the receiver's variable. Where a fate has none, it comes first
//   SITE   the method value
//   BOUND  such as `FnMut(u32) -> u32`. `<GENERICS>` declares what it names
//   CALLS  logs `made`, and calls `f`
//   EACH   the argument of each call, and REFERENTS what those point to
//   BESIDE a use of the item's sibling
//   MUT    `mut` where calling `f` needs it, and REF `&` or `&mut`

export interface Fate {
  /** How long the closure must be able to live: a statement, the receiver's scope, longer than that, or for ever. */
  reach: 'statement' | 'scope' | 'outside' | 'static';
  /** Nothing at the site tells rustc the closure's signature. */
  isBlind?: boolean;
  body: string;
  items?: string;
  /** The result's type and the last expression of a function that MAKE calls. */
  make?: [type: string, tail: string];
  /** For a function of std, or one like it: how many arguments it passes, and whether it takes an `FnOnce`. */
  std?: { arity: number; isOnce: boolean };
}

const apply = (type: string): string => `fn apply<GENERICS>(MUT f: ${type}) { CALLS }`;
const ANY = apply('impl BOUND');
const STATIC = apply("impl BOUND + 'static");
const OBJECT = 'fn apply<GENERICS>(f: REF dyn BOUND) { CALLS }';
const EACH = { arity: 1, isOnce: false };

export const FATES: Readonly<Record<string, Fate>> = {
  passed: { reach: 'statement', items: ANY, body: 'apply(SITE);' },
  'passed in an option': {
    reach: 'statement',
    isBlind: true,
    items: 'fn apply<GENERICS>(f: Option<impl BOUND>) { let MUT f = f.unwrap(); CALLS }',
    body: 'apply(Some(SITE));',
  },
  'passed in a box': {
    reach: 'statement',
    items: apply("Box<dyn BOUND + '_>"),
    body: 'apply(Box::new(SITE));',
  },
  lent: { reach: 'statement', items: OBJECT, body: 'apply(REF SITE);' },
  'Iterator::map': {
    reach: 'statement',
    std: EACH,
    body: 'vec![EACH].into_iter().map(SITE).for_each(show);',
  },
  'Option::map': {
    reach: 'statement',
    std: { arity: 1, isOnce: true },
    body: 'show(Some(EACH).map(SITE).unwrap());',
  },

  stored: { reach: 'scope', isBlind: true, body: 'let MUT f = SITE; CALLS' },
  'stored in a tuple': {
    reach: 'scope',
    isBlind: true,
    body: 'let both = (SITE, 0); let MUT f = both.0; CALLS',
  },
  'stored in a box': { reach: 'scope', body: "let MUT f: Box<dyn BOUND + '_> = Box::new(SITE); CALLS" },
  'stored, then passed': { reach: 'scope', isBlind: true, items: ANY, body: 'let f = SITE; apply(f);' },
  'stored, then passed in a macro': {
    reach: 'scope',
    isBlind: true,
    items: ANY,
    body: 'let f = SITE; assert_eq!(apply(f), ());',
  },
  'stored, then mapped': {
    reach: 'scope',
    isBlind: true,
    std: EACH,
    body: 'let f = SITE; vec![EACH].into_iter().map(f).for_each(show);',
  },
  // The parameter is `&Self::Item`, as that of `filter` is.
  'stored, then lent items': {
    reach: 'scope',
    isBlind: true,
    std: EACH,
    items:
      'fn each<I: Iterator, R: Debug>(all: I, mut f: impl FnMut(&I::Item) -> R) { for one in all { show(f(&one)); } }',
    body: 'let f = SITE; each(vec![REFERENTS].into_iter(), f);',
  },
  'wrapped, then passed': {
    reach: 'scope',
    isBlind: true,
    items: 'fn apply<GENERICS>(f: Wrapper<impl BOUND>) { let MUT f = f.0; CALLS }',
    body: 'let f = Wrapper(SITE); apply(f);',
  },
  'borrowed and cast': { reach: 'scope', body: 'let f = REF SITE as REF dyn BOUND; CALLS' },

  'out of a block': { reach: 'outside', isBlind: true, body: 'let MUT f = { SETUP SITE }; CALLS' },
  'assigned outwards': { reach: 'outside', isBlind: true, body: 'let MUT f; { SETUP f = SITE; } CALLS' },
  'pushed outwards': {
    reach: 'outside',
    body: "let mut all: Vec<Box<dyn BOUND + '_>> = Vec::new(); { SETUP all.push(Box::new(SITE)); } let MUT f = all.remove(0); CALLS",
  },
  returned: { reach: 'outside', make: ["impl BOUND + 'r", 'SITE'], body: 'let MUT f = MAKE; CALLS' },
  'returned in a box': {
    reach: 'outside',
    make: ["Box<dyn BOUND + 'r>", 'Box::new(SITE)'],
    body: 'let MUT f = MAKE; CALLS',
  },
  'returned in a pair': {
    reach: 'outside',
    make: ["(impl BOUND + 'r, u32)", '(SITE, BESIDE)'],
    body: 'let MUT f = MAKE.0; CALLS',
  },

  'static bound': { reach: 'static', items: STATIC, body: 'apply(SITE);' },
  'static object': { reach: 'static', items: apply('Box<dyn BOUND>'), body: 'apply(Box::new(SITE));' },
  'stored, then static': { reach: 'static', isBlind: true, items: STATIC, body: 'let f = SITE; apply(f);' },
  spawned: {
    reach: 'static',
    std: { arity: 0, isOnce: true },
    body: 'show(thread::spawn(SITE).join().unwrap());',
  },
  'shared, then sent': {
    reach: 'static',
    body: 'let f: Arc<dyn BOUND + Send + Sync> = Arc::new(SITE); thread::spawn(move || { CALLS }).join().unwrap();',
  },
};
