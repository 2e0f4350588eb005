// Each is a warning. It is denied here so that it can be pinned.
#![deny(deprecated)]

#[macro_use]
#[path = "included/rules.rs"]
mod rules;

macro_rules! newtype {
    ($name:ident = $inner:ty) => { pub struct $name($inner); };
}

macro_rules! items {
    ($($item:item)*) => { $($item)* };
}

#[polytypic::module]
mod by_arguments {
    pub enum Shape { Group(Group), Named(Name), Styled(style::Styles) }
    pub struct Frame(Shape);
    newtype!(Name = String);
    newtype!(Group = Vec<(Name, Frame)>);

    pub mod style {
        use super::Shape as Pattern;

        pub type Styles = Vec<Fill>;
        items! { pub struct Fill(Pattern); }
    }
}

#[polytypic::module]
mod by_rules {
    pub enum Shape { Group(Group), Named(Name) }
    distant_node!(Group);
    distant_leaf!(Name);
}

#[polytypic::module]
mod by_file {
    pub enum Shape { Layer(Layer), Text(String) }
    include!("included/layer.rs");
}

fn main() {}
