use std::cell::RefCell;

fn main() {
    let model = RefCell::new(vec![]);
    (1..3).for_each({ let mut recv = model.borrow_mut(); move |value| recv.push(value) });
    let mut on_input = { let mut recv = model.borrow_mut(); move |value| recv.push(value) };
    on_input(3);
    println!("{}", model.try_borrow().is_err());
}
