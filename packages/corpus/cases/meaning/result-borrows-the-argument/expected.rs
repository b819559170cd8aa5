struct Trimmer(char);

impl Trimmer {
    fn strip<'a>(&self, text: &'a str) -> &'a str { text.trim_matches(self.0) }
}

fn main() {
    let trimmer = Trimmer('x');
    let strip = { fn typed<F: for<'a> Fn(&'a str) -> &'a str>(typed: F) -> F { typed } typed(|text| trimmer.strip(text)) };
    for i in 0..2 {
        let text = format!("x{i}x");
        println!("{}", strip(&text));
    }
}
