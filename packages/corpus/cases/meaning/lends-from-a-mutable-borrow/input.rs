struct Shop(String);

impl Shop {
    fn name(&self) -> &str { &self.0 }
    fn itself(&mut self) -> &mut Shop { self }
}

fn namer<'s>(shop: &'s mut Shop) -> impl Fn() -> &'s str {
    shop.name
}

fn first<'s>(shops: &'s mut (Shop, Shop)) -> impl Fn() -> &'s str {
    shops.0.name
}

fn show<'s>(name: &dyn Fn() -> &'s str) {
    println!("{}", name());
}

fn main() {
    let mut shops = (Shop("a".into()), Shop("b".into()));
    let name = shops.1.itself().name;
    println!("{}{}", name(), name());
    println!("{}", namer(&mut shops.1)());
    println!("{}", first(&mut shops)());
    show(&Shop("c".into()).name);
    println!("{}", Some(1..).map((String::from("d") + "e").get).unwrap().unwrap());
}
