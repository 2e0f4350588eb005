macro_rules! distant_node {
    ($name:ident) => { pub struct $name(Vec<Shape>); };
}

macro_rules! distant_leaf {
    ($name:ident) => { pub struct $name(String); };
}
