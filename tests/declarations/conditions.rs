//! `cfg` and `cfg_attr` inside `#[polytypic::module]`.

use polytypic::prelude::*;
use polytypic::{HasVariables, Single, deep};
use static_assertions::assert_type_eq_all;

use crate::size;

#[polytypic::module]
mod fields {
    pub type Line = u32;
    pub type Rest = Vec<Step>;

    pub struct Step {
        #[cfg_attr(true, cfg_attr(not(false), allow(unused), polytypic(ignore)))]
        pub line: Line,
        #[cfg_attr(false, polytypic(ignore))]
        #[cfg_attr(true, cfg_attr(false, polytypic(constant)))]
        pub rest: Rest,
        #[cfg_attr(true, polytypic(as = Vec<Self>))]
        pub more: Rest,
    }

    pub struct Parent(pub Vec<Child>);
    pub struct Child(#[cfg_attr(true, polytypic(constant))] pub std::rc::Weak<Parent>);
}

#[test]
fn a_field_option_counts_just_when_its_conditions_hold() {
    use fields::Step;
    let leaf = |line| Step { line, rest: vec![], more: vec![] };
    assert!(deep::eq(&leaf(1), &leaf(2)));
    assert_eq!(size(&Step { line: 0, rest: vec![leaf(1)], more: vec![leaf(2)] }), 3);
}

#[test]
fn a_conditional_constant_joins_no_family() {
    assert_type_eq_all!(<fields::Parent as Repr>::Family, Single<fields::Parent>);
}

#[polytypic::module]
mod types {
    #[cfg_attr(true, derive(Debug, PartialEq, polytypic::Repr), polytypic(layer = Shape, crate = ::polytypic))]
    pub enum Type {
        #[cfg_attr(true, polytypic(var))]
        Var(u8),
        Row(Vec<Field>),
    }

    #[derive(Debug, PartialEq)]
    #[cfg_attr(false, derive(polytypic::Repr), polytypic(no_layer))]
    pub struct Field(pub Type);

    #[cfg_attr(true, polytypic(has_drop))]
    pub struct Guard(pub Vec<Guard>);

    impl Drop for Guard {
        fn drop(&mut self) {}
    }

    polytypic::family! { pub Own: Listed }

    #[cfg_attr(true, polytypic(family = Own))]
    pub struct Listed(pub Vec<Listed>);
}

#[test]
fn type_and_variant_options_and_the_derive_may_be_conditional() {
    use types::{Field, Guard, Listed, Own, Shape, Type};
    let row = Type::Row(vec![Field(Type::variable(4))]);
    assert!(row.cata(|layer| matches!(layer, Shape::Row(_))));
    assert_eq!((size(&row), size(&Guard(vec![Guard(vec![])]))), (2, 2));
    assert_type_eq_all!(<Listed as Repr>::Family, Own);
}

#[polytypic::module]
mod items {
    #[cfg(false)]
    pub type Link = std::rc::Rc<Chain>;
    #[cfg(true)]
    pub type Link = Box<Chain>;

    pub struct Chain(pub Option<Link>);

    #[cfg(false)]
    pub struct ChainF;

    #[cfg_attr(true, cfg(false))]
    pub struct Gone(Chain, Missing);

    #[cfg(false)]
    impl Drop for Chain {
        fn drop(&mut self) {}
    }

    #[cfg(false)]
    impl polytypic::Repr for Chain {
        written_elsewhere!();
    }
}

#[test]
fn an_item_that_cfg_removes_has_no_effect() {
    use items::{Chain, ChainF};
    let chain = Chain(Some(Box::new(Chain(None))));
    assert_eq!(chain.into_cata(|ChainF(below)| below.unwrap_or(0) + 1), 2);
}

#[polytypic::module]
#[allow(unexpected_cfgs)]
mod custom {
    pub type Rest = Vec<Step>;

    #[cfg_attr(true, derive(polytypic::Repr))]
    pub struct Step(
        #[cfg_attr(true, polytypic(ignore))] pub Rest,
        #[cfg_attr(false, polytypic(ignore))] pub Rest,
    );

    #[cfg(our_own_flag)]
    pub struct StepF;
}

#[polytypic::module]
mod partly_custom {
    pub struct Step(pub Vec<Step>);

    #[allow(unexpected_cfgs)]
    mod tools {
        #[cfg(our_own_flag)]
        pub struct Tool;
    }

    #[cfg(false)]
    mod nightly {
        #[cfg(version("1.0"))]
        pub struct New(#[cfg_attr(our_own_flag, polytypic(ignore))] u8);
    }
}

#[test]
fn a_condition_is_read_only_where_the_compiler_would_read_it() {
    let leaf = || custom::Step(vec![], vec![]);
    assert_eq!(size(&custom::Step(vec![leaf(), leaf()], vec![leaf()])), 2);
    assert_eq!(size(&partly_custom::Step(vec![])), 1);
}

mod facade {
    pub use polytypic as generic;
}

/// Each module has conditions, and names the crate by a path that holds only inside it.
macro_rules! with_crate_at {
    ($($name:ident: ($($path:tt)*) { $($import:item)? })*) => {
        $(#[polytypic::module(crate = $($path)*)]
        mod $name {
            $($import)?

            pub struct Step(pub Vec<Step>);

            #[cfg(false)]
            mod tests {}
        })*

        #[test]
        fn the_path_to_the_crate_is_read_inside_the_module() {
            $(assert_eq!(size(&$name::Step(vec![$name::Step(vec![])])), 2);)*
        }
    };
}

with_crate_at! {
    renamed: (generic) { use polytypic as generic; }
    imported: (self::generic) { use super::facade::generic; }
    globbed: (generic) { use super::facade::*; }
    itself: (generic) { use polytypic::{self as generic}; }
    above: (super::facade::generic) {}
}
