//! The parts that the schemes are made of, for writing polytypic functions of your own.

pub use crate::code::{Both, Form, Lent, Mut, Nothing, Own, Ref, Role};
pub use crate::layer::{
    Borrowing, Carries, Carry, Cloneable, Comparable, Compare, Copy, Debuggable, Hashable, Holding, Holes,
    LayerWith, Named, Only, Owning, Scan, WithSubterms,
};
pub use crate::repr::{Stored, Value, WithMember};
pub use crate::schemes::fold_layer;
pub use crate::stack::Stack;
pub use crate::walk::{
    Access, AllHold, Any, Bound, Closes, Event, Evidence, Holds, In, LayerAt, Moves, Opens, Out, Pass,
    Reachable, Reads, Recurse, SeesData, Source, Step, Supports, Target, Walk, WalkAll, WalkField, Walked,
    Walker, Writes,
};
