use polytypic::code::Either::{Left, Right};
use polytypic::code::{Boxed, Const, Prod, Rec, Sum};
use polytypic::frunk::HNil;
use polytypic::prelude::*;
use polytypic::toolkit::walk::{Both, Mut, Named, Nothing, Own, Pass, Ref, Step, Stored, WalkAll, Walker};
use polytypic::typenum::U0;
use polytypic::{Anonymous, Family, Index, Mismatch, NoVariables, Parts, Single, View, ViewMut};
use polytypic_laws::{Values, structure};

const NONE: u8 = 0;
const VISIT_SKIPS_A_CHILD: u8 = 1;
const WRITE_SKIPS_A_CHILD: u8 = 2;
const PAIR_CROSSES_SIDES: u8 = 3;
const BUILD_SWAPS_FIELDS: u8 = 4;

/// A type that overrides the fused methods, as the derive does, with one fault.
#[derive(Clone, Debug, PartialEq)]
enum Tree<const FAULT: u8> {
    Leaf(u8),
    Bin(Box<Self>, Box<Self>),
}

macro_rules! open {
    ($tree:expr) => {
        match $tree {
            Tree::Leaf(number) => Left(number),
            Tree::Bin(left, right) => Right((left, right)),
        }
    };
}

type Codes<T> = <<T as Repr>::Family as Family>::Codes;
type Scope<T> = Stored<Single<T>>;

impl<const FAULT: u8> Repr for Tree<FAULT> {
    type Functor = Sum<Const<u8>, Prod<Boxed<Rec>, Boxed<Rec>>>;
    type Params = HNil;
    type Family = Single<Self>;
    type Index = U0;
    type Naming = Anonymous<Self::Functor>;
    type Variables = NoVariables;

    fn view(&self) -> View<'_, Self> {
        open!(self)
    }
    fn view_mut(&mut self) -> ViewMut<'_, Self> {
        open!(self)
    }
    fn out<'a>(self) -> Parts<'a, Self>
    where
        Self: 'a,
    {
        open!(self)
    }
    fn in_<'a>(parts: Parts<'a, Self>) -> Self
    where
        Self: 'a,
    {
        match parts {
            Left(number) => Tree::Leaf(number),
            Right((left, right)) => Tree::Bin(left, right),
        }
    }

    fn __visit<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a Self,
    ) -> Result<(), P::Error>
    where
        Codes<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
        P: Pass<'a, Source = Ref<Scope<Self>>, Target = Nothing>,
    {
        match this {
            Tree::Bin(left, _) if FAULT == VISIT_SKIPS_A_CHILD => walker.child::<U0>(left),
            _ => walker.layer::<Codes<Self>, N>(this.view()).map(drop),
        }
    }
    fn __visit_mut<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        this: &'a mut Self,
    ) -> Result<(), P::Error>
    where
        Codes<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
        P: Pass<'a, Source = Mut<Scope<Self>>, Target = Nothing>,
    {
        match this.view_mut() {
            Right((left, _)) if FAULT == WRITE_SKIPS_A_CHILD => walker.child::<U0>(left),
            layer => walker.layer::<Codes<Self>, N>(layer).map(drop),
        }
    }
    fn __visit_pair<'a, N: Index, P, S: Step<'a, P>>(
        walker: &mut Walker<P, S>,
        pair: (&'a Self, &'a Self),
    ) -> Result<(), P::Error>
    where
        Codes<Self>: WalkAll<P::Bound, P::Access, At<N> = Self::Functor>,
        P: Pass<
                'a,
                Source = Both<Ref<Scope<Self>>, Ref<Scope<Self>>>,
                Target = Nothing,
                Error: From<Mismatch>,
            >,
    {
        let layer = match if FAULT == PAIR_CROSSES_SIDES { (pair.1, pair.0) } else { pair } {
            (Tree::Leaf(left), Tree::Leaf(right)) => Left((left, right)),
            (Tree::Bin(a, b), Tree::Bin(c, d)) => Right(((a, c), (b, d))),
            _ => return Err(Mismatch::Constructors.into()),
        };
        walker.layer::<Codes<Self>, N>(layer).map(drop)
    }
    fn __from_layer<'a>(layer: Named<'a, Self, Own<Scope<Self>>>) -> Self
    where
        Self: 'a,
    {
        match layer {
            Right((left, right)) if FAULT == BUILD_SWAPS_FIELDS => Tree::Bin(right, left),
            layer => Self::in_(layer),
        }
    }
}

fn holds<const FAULT: u8>() -> bool {
    structure::fused_agrees_with_code(Values::<Tree<FAULT>>::new()).is_ok()
}

#[test]
fn each_fused_method_that_departs_from_the_code_is_caught() {
    assert!(holds::<NONE>());
    assert!(!holds::<VISIT_SKIPS_A_CHILD>());
    assert!(!holds::<WRITE_SKIPS_A_CHILD>());
    assert!(!holds::<PAIR_CROSSES_SIDES>());
    assert!(!holds::<BUILD_SWAPS_FIELDS>());
}

#[test]
fn the_law_holds_where_a_simple_name_stands_for_another_container() {
    mod shared {
        use std::rc::Rc as Box;

        #[derive(polytypic::Repr, Clone, Debug, PartialEq)]
        pub enum Expr {
            Num(u8),
            Add(Box<Expr>, Vec<Option<Box<Expr>>>),
        }
    }
    mod wrapped {
        #[derive(polytypic::Repr, Clone, Debug, PartialEq)]
        pub struct Option<T>(Vec<T>, u8);

        #[derive(polytypic::Repr, Clone, Debug, PartialEq)]
        #[polytypic(no_layer)]
        pub enum Expr {
            Num(u8),
            Add(Box<Expr>, Option<Expr>),
        }
    }
    polytypic_laws::check::<shared::Expr>();
    polytypic_laws::check::<wrapped::Expr>();
}

#[test]
fn the_law_holds_for_a_wide_enum_whose_variants_have_the_names_of_associated_types() {
    #[derive(Repr, Clone, Debug, PartialEq)]
    enum Wide {
        Layer,
        Family(u8),
        Functor(Box<Wide>),
        Params(Vec<Wide>, bool),
        Index { left: Option<Box<Wide>>, name: String, right: Vec<(u8, Wide)> },
        Naming(bool, u8, String),
        Variables(std::collections::BTreeMap<u8, Wide>),
        Routes(std::rc::Rc<Wide>),
        AreSimple(#[polytypic(ignore)] u8, Box<[Wide]>),
        Code(Box<Wide>, Box<Wide>),
        Bound([Box<Wide>; 2]),
    }
    polytypic_laws::check::<Wide>();
}
