fn main() {
    let line = String::from("a,1");
    let has = |pat: &String| line.contains(pat);
    for i in 0..2 {
        let key = i.to_string();
        println!("{}", has(&key));
    }
}
