struct Names(Vec<String>);

impl Names {
    fn at(&self, slot: usize) -> &String { &self.0[slot] }
}

fn names() -> Names { Names(vec!["ann".into()]) }

fn main() {
    println!("{}", Some(0).map_or("none", match &names() { recv => move |slot| recv.at(slot) as &str }));
}
