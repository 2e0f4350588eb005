//! Parts for polytypic functions of your own. The [tutorial](crate::guide::tutorial) builds two.
//!
//! | to | use |
//! | --- | --- |
//! | define a function by induction on the code | [`Induction`], [`induct`] and [`bound!`](crate::bound) |
//! | work on one layer | [`map_layer`], [`into_layer`], [`from_layer`], [`fold_layer`], [`zip_layer`] |
//! | combine functions as the thesis does | [`prod`], [`sum`], [`join`], [`split`] |
//! | use frunk's folds | [`to_coproduct`], [`fields`] and their relatives |
//! | write a scheme as this crate does | [`walk`] |

mod combinators;
mod frunk;
mod induction;
mod layers;

pub use self::frunk::{
    fields, from_coproduct, into_coproduct, layer_from_coproduct, layer_to_coproduct, to_coproduct,
};
pub use crate::layer::{Cloneable, Comparable, Debuggable, Hashable};
pub use crate::repr::code::Style;
pub use crate::repr::walk::{Any, Bound, Holds};
pub use combinators::{join, prod, split, sum};
pub use induction::{Induction, Meets, Proof, induct};
pub use layers::{fold_layer, fold_owned_layer, from_layer, into_layer, map_layer, zip_layer};

/// The traversal that every scheme of this crate is written on.
///
/// A [`Walker`](walk::Walker) takes each field of a layer from one form to another. Its
/// [`Pass`](walk::Pass) gives the forms and the cases for constants and parameters, and its
/// [`Step`](walk::Step) the case for children. The walker guards the stack, and after an error or a
/// panic it drops what is left, once. `docs/architecture.md` explains each part, and builds a value.
///
/// ```
#[doc = crate::doc::example!(hidden expr)]
/// use std::convert::Infallible;
/// use polytypic::toolkit::walk::{Scan, Step, Stored, Walker};
/// use polytypic::{Family, Index};
///
/// type Pass<F> = Scan<Stored<F>, Infallible>;
/// struct Count(usize);
///
/// impl<'a, F: Family + 'a> Step<'a, Pass<F>> for Count {
///     fn child<N: Index>(walker: &mut Walker<Pass<F>, Self>, node: &'a F::Member<N>) -> Result<(), Infallible> {
///         walker.step.0 += 1;
///         walker.top_layer(node)
///     }
/// }
///
/// fn size<T: Repr>(value: &T) -> usize {
///     let mut walker = Walker::new(Pass::<T::Family>::default(), Count(0));
///     let Ok(()) = walker.child::<T::Index>(value);
///     walker.step.0
/// }
/// assert_eq!(size(&add(Expr::Num(1), Expr::Num(2))), 3);
/// ```
pub mod walk {
    pub use crate::layer::{
        Borrowing, Carry, Compare, Copy, Holding, Holes, LayerWith, Owning, Scan, WithSubterms,
    };
    pub use crate::plumbing::Stack;
    pub use crate::repr::code::{Both, Form, Lent, Mut, Nothing, Own, Ref, Role};
    pub use crate::repr::walk::{
        AllHold, Event, Evidence, In, Moves, Out, Pass, Reads, Recurse, Step, Supports, WalkAll, WalkField,
        Walker, Writes,
    };
    pub use crate::repr::{Members, Named, Stored, Value, WithMember};
    pub use crate::schemes::for_each_result;
}
