//! The forms that a struct or enum can take.

use polytypic::code::{Boxed, Const, Prod, Rec, Sum, Unit, Void};
use polytypic::prelude::*;
use static_assertions::assert_type_eq_all;

use crate::size;

#[test]
fn sums_and_products_are_balanced_with_the_smaller_half_first() {
    #[derive(Repr)]
    enum Three {
        None,
        One(u8),
        Many(u8, u16, Box<Three>),
    }
    assert_type_eq_all!(
        <Three as Repr>::Functor,
        Sum<Unit, Sum<Const<u8>, Prod<Const<u8>, Prod<Const<u16>, Boxed<Rec>>>>>
    );
    assert_eq!(size(&Three::Many(1, 2, Box::new(Three::One(3)))), 2);
    assert_eq!(size(&Three::None), 1);
}

#[test]
fn types_without_fields_or_variants_derive() {
    #[derive(Repr)]
    enum Never {}
    #[derive(Repr)]
    struct Marker;
    #[derive(Repr)]
    struct Braces {}
    #[derive(Repr)]
    enum Brackets {
        Round(),
        Curly {},
    }
    assert_type_eq_all!(<Never as Repr>::Functor, Void);
    assert_type_eq_all!(<Marker as Repr>::Functor, <Braces as Repr>::Functor, Unit);
    assert_eq!(Marker.cata(|MarkerF| 7), 7);
    assert!(Brackets::Curly {}.cata(|layer| matches!(layer, BracketsF::Curly {})));
}

#[test]
fn a_struct_has_a_layer_of_its_own_shape() {
    #[derive(Repr)]
    struct Named {
        weight: u32,
        rest: Vec<Named>,
    }
    #[derive(Repr)]
    struct Tuple(u32, Option<Box<Tuple>>);

    let named = Named { weight: 1, rest: vec![Named { weight: 2, rest: vec![] }] };
    assert_eq!(named.cata::<u32>(|NamedF { weight, rest }| weight + rest.iter().sum::<u32>()), 3);
    let tuple = Tuple(4, Some(Box::new(Tuple(5, None))));
    assert_eq!(tuple.cata::<u32>(|TupleF(weight, rest)| weight + rest.unwrap_or(0)), 9);
}

#[test]
fn self_is_a_child() {
    #[derive(Repr)]
    struct Tree<T>(T, Vec<Self>);
    assert_eq!(size(&Tree(1, vec![Tree(2, vec![]), Tree(3, vec![])])), 3);
}

#[test]
fn an_associated_constant_of_self_can_size_an_array() {
    #[derive(Repr)]
    struct Trie([Option<Box<Self>>; Self::WIDTH]);
    impl Trie {
        const WIDTH: usize = 2;
    }
    assert_eq!(size(&Trie([None, Some(Box::new(Trie([None, None])))])), 2);
}

#[test]
fn raw_identifiers_keep_their_plain_names() {
    #[allow(non_camel_case_types)]
    #[derive(Repr)]
    enum r#type {
        r#fn { r#in: Box<r#type>, r#return: u8 },
        r#self_,
    }
    let value = r#type::r#fn { r#in: Box::new(r#type::r#self_), r#return: 4 };
    let total: u8 = value.cata(|layer| match layer {
        typeF::r#fn { r#in, r#return } => r#in + r#return,
        typeF::r#self_ => 1,
    });
    assert_eq!(total, 5);
    assert_eq!(r#type::INFO.name(), "type");
}

#[test]
fn explicit_discriminants_do_not_disturb_the_layer() {
    #[derive(Repr)]
    #[repr(u8)]
    enum Op {
        Halt = 9,
        Then(Box<Op>) = 2,
    }
    let steps: u32 = Op::Then(Box::new(Op::Halt)).cata(|layer| match layer {
        OpF::Halt => 0,
        OpF::Then(steps) => steps + 1,
    });
    assert_eq!(steps, 1);
}

#[test]
fn variants_and_fields_that_cfg_removes_are_absent() {
    #[derive(Repr)]
    enum Expr {
        #[cfg(false)]
        Gone(Missing),
        Leaf,
        Pair(#[cfg(false)] Missing, #[cfg(true)] Box<Expr>, #[cfg_attr(true, polytypic(constant))] Box<Expr>),
    }
    assert_eq!(size(&Expr::Pair(Box::new(Expr::Leaf), Box::new(Expr::Leaf))), 2);
}

#[test]
fn a_type_declared_by_macro_rules_derives() {
    macro_rules! declare {
        ($vis:vis $name:ident, $field:ident: $child:ty, $path:path) => {
            #[derive(Repr)]
            $vis struct $name { $field: Option<$child>, fixed: Vec<$path> }

            fn leaf() -> $name {
                $name { $field: None, fixed: Vec::new() }
            }
        };
    }
    declare!(pub Chain, next: Box<Chain>, Chain);
    assert_eq!(size(&Chain { next: Some(Box::new(leaf())), fixed: vec![leaf()] }), 3);
}

pub mod private {
    use polytypic::prelude::*;

    #[derive(PartialEq, Eq, Hash, Clone)]
    struct Secret(u8);

    #[derive(Repr)]
    struct Wrapper<T>(T);

    #[derive(Repr)]
    pub struct Public {
        secret: Secret,
        rest: Vec<Wrapper<Public>>,
    }

    #[allow(private_interfaces)]
    #[derive(Repr)]
    pub enum Term {
        #[polytypic(var)]
        Var(Secret),
        Nest(Box<Term>),
    }

    pub fn samples() -> (Public, Term) {
        let leaf = Public { secret: Secret(1), rest: vec![] };
        (Public { secret: Secret(2), rest: vec![Wrapper(leaf)] }, Term::Nest(Box::new(Term::Var(Secret(3)))))
    }

    pub fn total(public: &Public) -> u8 {
        public.cata::<u8>(|PublicF { secret, rest }| secret.0 + rest.iter().map(|child| child.0).sum::<u8>())
    }
}

#[test]
fn a_public_type_may_have_private_field_types() {
    let (public, term) = private::samples();
    assert_eq!((size(&public), private::total(&public), size(&term)), (2, 3, 2));
}

#[test]
fn deprecated_and_non_exhaustive_parts_raise_no_warning() {
    #[derive(Repr)]
    #[non_exhaustive]
    pub enum Old {
        #[deprecated]
        Retired,
        #[non_exhaustive]
        Node { rest: Vec<Old> },
    }
    assert_eq!(size(&Old::Node { rest: vec![Old::Node { rest: vec![] }] }), 2);
}
