trait Seal { fn seal(self: Box<Self>) -> u8 { 0 } }

struct Jar;
struct Can<T>(T);
struct Bag;

impl Seal for Jar {
    #[autobox]
    fn seal(self: Box<Self>) -> u8 { 1 }
}

#[autobox]
impl<T> Seal for Can<T> where T: Copy {}

impl Seal for Bag {}

fn main() {
    Jar.seal();
    Can(1).seal();
    Bag.seal();
}
