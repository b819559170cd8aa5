use std::rc::Rc;

#[derive(Clone, Copy)]
struct Coin(u8);

impl Coin {
    fn spend(self: Box<Self>) -> u8 { self.0 }
    fn share(self: Rc<Self>) -> u8 { self.0 + 1 }
}

fn main() {
    let near = &&&&Coin(1);
    let far = &&&&&&near;
    println!("{} {} {}", Box::new(****near).spend(), Rc::new(****near).share(), Box::new(**********far).spend());
}
