//! Conversion between two families. The macros only spell out the arms; `generated/convert.rs` runs them.

/// Converts a value into another family, given only the arms that differ.
///
/// ```text
/// convert!(value, from::Expr => to::Expr { arms }, from::Stmt => to::Stmt { arms })
/// ```
///
/// It is an [`into_cata`](crate::Fold::into_cata). An arm matches a variant of the source, with its children already
/// converted and out of their pointers, and gives a value of the target.
///
/// - The source's types need `#[polytypic(convert)]`, or `#[polytypic::module(convert)]` round them. Without it
///   rustc says that it cannot find a macro with the type's name. The targets need only derive `Repr`.
/// - What no arm takes becomes the target's variant of the same name, field by field. The pointers may differ.
///   If there is no such variant, or its fields differ, that is a compile error.
/// - So `Binary(Op::And, a, b)` leaves the other operators as they are. Write such an inner variant with its enum's name.
/// - The macro sees that `true` and `false` leave nothing of a variant, and so do `Some` and `None`, or `Ok` and `Err`,
///   unless the source is `non_exhaustive`. To say so in any other case, write `_` in the last arm.
/// - Only members are converted, and a constant must have one type on both sides. If each version has its own `Op`, make
///   the source one family, with `#[polytypic::module(convert, family = Ast)]`.
/// - A member that is not listed is looked for beside the first source, and becomes its namesake beside the first target.
/// - A member may become several: `from::Stmt => Vec<to::Stmt>`. A variant of it without an arm gives a list of one, and each
///   variant that holds it needs an arm, to say where the list goes. For any other target without `Repr`, use
///   [`into_cata_with`](crate::Fold::into_cata_with).
/// - Call a source by the name that it was declared with. List members that share a name in their family's order.
///   rustc finds a source ambiguous if its module imports a `convert` namesake by a glob; import by name there.
/// - It is safe at any depth, also where `_` or `..` stands for whole fields. A child that an arm leaves in another way is
///   yours to hand to [`deep::drop`](crate::deep::drop): after a `?`, in `Some(_)`, beside a binding in `A(x, _) | B(x, _)`, or in a
///   variant that is `non_exhaustive` or a struct with private fields.
/// - Write generic arguments out, as in `from::Expr<_>`. The pattern for a struct is `Name { .. }` or `Name(..)`.
/// - Each member's arms are one closure, whose `return` takes a `Result`. To change one variable from two of them, put it
///   in a `Cell` or `RefCell`.
///
/// ```
/// use polytypic::passes::convert;
///
/// #[polytypic::module(convert)]
/// mod surface {
///     pub enum Expr { Num(i64), Sub(Box<Expr>, Box<Expr>), Neg(Box<Expr>), Block(Vec<Stmt>) }
///     pub enum Stmt { Print(Expr) }
/// }
/// #[polytypic::module]
/// mod kernel {
///     pub enum Expr { Num(i64), Sub(Box<Expr>, Box<Expr>), Block(Vec<Stmt>) }
///     pub enum Stmt { Print(Expr) }
/// }
///
/// fn lower(program: surface::Stmt) -> kernel::Stmt {
///     convert!(program, surface::Expr => kernel::Expr {
///         Neg(operand) => kernel::Expr::Sub(Box::new(kernel::Expr::Num(0)), Box::new(operand)),
///     })
/// }
///
/// # fn main() {
/// let program = surface::Stmt::Print(surface::Expr::Neg(Box::new(surface::Expr::Num(1))));
/// assert_eq!(format!("{:?}", polytypic::deep::debug(&lower(program))), "Print(Sub(Num(0), Num(1)))");
/// # }
/// ```
#[doc(hidden)]
#[macro_export]
macro_rules! __polytypic_convert {
    ($($input:tt)*) => { $crate::__private::converted($crate::__private::convert! { [$crate] start $($input)* }) };
}

/// [`convert!`](crate::passes::convert!) whose arms may use `?` and `return Err(..)`. It gives a `Result` with the first error.
#[doc(hidden)]
#[macro_export]
macro_rules! __polytypic_try_convert {
    ($($input:tt)*) => { $crate::__private::convert! { [$crate] start $($input)* } };
}

// A macro is exported at the root, where a short name could clash with a user's own under a glob import.
pub use {__polytypic_convert, __polytypic_try_convert};
