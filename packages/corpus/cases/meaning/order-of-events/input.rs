struct Part(&'static str);

impl Part {
    fn look(&self) { println!("look {}", self.0) }
    fn touch(&mut self) { println!("touch {}", self.0) }
    fn finish(self) { println!("finish {}", self.0) }
}

impl Drop for Part {
    fn drop(&mut self) { println!("drop {}", self.0) }
}

struct Kit { tool: Part, spares: Vec<Part> }

fn kit() -> Kit { println!("kit"); Kit { tool: Part("tool"), spares: vec![Part("spare")] } }

fn slot() -> usize { println!("slot"); 0 }

fn twice(mut run: impl FnMut()) { println!("twice"); run(); run() }

fn once(run: impl FnOnce()) { println!("once"); run() }

fn looker(kit: Kit) -> impl Fn() {
    kit
        .spares[slot()]
        .look
}

fn main() {
    twice(kit().tool.look);
    twice(kit().tool.touch);
    once(kit().tool.finish);
    let touch = kit().spares[slot()].touch;
    twice(touch);
    twice(looker(kit()));
}
