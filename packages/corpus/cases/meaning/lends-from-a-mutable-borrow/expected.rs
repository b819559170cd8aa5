struct Shop(String);

impl Shop {
    fn name(&self) -> &str { &self.0 }
    fn itself(&mut self) -> &mut Shop { self }
}

fn namer<'s>(shop: &'s mut Shop) -> impl Fn() -> &'s str {
    { let recv: &_ = shop; move || recv.name() }
}

fn first<'s>(shops: &'s mut (Shop, Shop)) -> impl Fn() -> &'s str {
    { let recv = &shops.0; move || recv.name() }
}

fn show<'s>(name: &dyn Fn() -> &'s str) {
    println!("{}", name());
}

fn main() {
    let mut shops = (Shop("a".into()), Shop("b".into()));
    let name = { let recv: &_ = shops.1.itself(); move || recv.name() };
    println!("{}{}", name(), name());
    println!("{}", namer(&mut shops.1)());
    println!("{}", first(&mut shops)());
    show(&match &Shop("c".into()) { recv => move || recv.name() });
    println!("{}", Some(1..).map(match &(String::from("d") + "e") { recv => move |i| (*recv).get(i) }).unwrap().unwrap());
}
