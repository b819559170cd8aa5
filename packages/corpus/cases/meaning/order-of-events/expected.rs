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
    { let recv = kit; let index = 
        slot(); move || recv.spares[index]
        .look() }
}

fn main() {
    twice({ let recv = kit(); move || { let _ = &recv; recv.tool.look() } });
    twice({ let mut recv = kit(); move || { let _ = &recv; recv.tool.touch() } });
    once({ let recv = kit(); move || { let _ = &recv; recv.tool.finish() } });
    let touch = { let mut recv = kit(); let index = slot(); move || { let _ = &recv; recv.spares[index].touch() } };
    twice(touch);
    twice(looker(kit()));
}
