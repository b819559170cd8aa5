fn rows() -> Vec<Vec<u8>> { println!("rows"); vec![vec![1, 2]] }

fn main() {
    let has = { let recv = rows(); move |x: &_| recv[0].contains(x) };
    println!("{} {}", has(&1), has(&3));
}
