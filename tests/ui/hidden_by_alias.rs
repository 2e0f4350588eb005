use polytypic::Repr;

use self::Value as Renamed;

type Array = Vec<Value>;
type Entry = (String, Option<Box<Value>>, Vec<Value>);

#[derive(Repr)]
enum Value {
    Array { items: Array },
    Entries(Vec<Entry>),
    Boxed(u8, Box<Renamed>),
}

fn main() {}
