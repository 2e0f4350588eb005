// Each is a warning. It is denied here so that it can be pinned.
#![deny(deprecated)]

macro_rules! group {
    ($($name:ident)*) => { $(pub struct $name(Vec<Shape>);)* };
}

macro_rules! each_group {
    ($callback:ident) => { $callback!(Row Column); };
}

macro_rules! tagged {
    ($tag:ident $name:ident: $($variant:ident($ty:ty)),*) => { pub enum $name { $($variant($ty)),* } };
}

macro_rules! boxed_row {
    () => { Box<Row> };
}

#[cfg(true)]
macro_rules! either {
    ($name:ident) => { pub struct $name(Vec<Shape>); };
}

#[cfg(false)]
macro_rules! either {
    ($name:ident) => { pub struct $name(String); };
}

type Outlines = Vec<aliased::Shape>;
type Columns = Vec<aliased::Column>;

#[polytypic::module]
mod called_back {
    pub enum Shape { Row(boxed_row!()), Either(Either) }
    each_group!(group);
    either!(Either);
}

#[polytypic::module]
mod aliased {
    use super::*;

    pub enum Shape { Path(Path), Columns(Columns) }
    tagged!(open Path: Path(String), Around(Outlines));
    group!(Column);
}

mod rules {
    macro_rules! layer {
        ($name:ident) => { pub struct $name(Vec<Figure>); };
    }
    pub(crate) use layer as stratum;
}

#[polytypic::module]
mod renamed {
    use self::parts::*;

    pub enum Shape { Layer(Sheet) }

    pub mod parts {
        use super::Shape as Figure;
        pub use self::Layer as Sheet;

        crate::rules::stratum!(Layer);
    }
}

trait Dialect {
    type Scalar;
}

impl Dialect for () {
    type Scalar = projected::Operand;
}

#[polytypic::module]
mod projected {
    macro_rules! operands {
        ($name:ident in $dialect:ty) => { struct $name(Vec<<$dialect as crate::Dialect>::Scalar>); };
    }

    pub struct Operand(Operands);
    operands!(Operands in ());
}

fn main() {}
