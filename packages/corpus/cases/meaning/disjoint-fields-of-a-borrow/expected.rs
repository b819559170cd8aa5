fn both(pair: &mut (Vec<u8>, Vec<u8>)) -> (impl FnMut(u8), impl FnMut(u8)) {
    (|value| pair.0.push(value), |value| pair.1.push(value))
}

fn main() {
    let mut pair = (vec![], vec![]);
    {
        let (mut left, mut right) = both(&mut pair);
        left(1);
        right(2);
    }
    println!("{pair:?}");
}
