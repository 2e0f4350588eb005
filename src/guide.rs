//! The manual. Its examples are tests.

/// A page ends with the files that its links go to. In rustdoc these come first, and so count instead.
macro_rules! links {
    () => {
        "
[arena]: crate::guide::arena
[cookbook]: crate::guide::cookbook
[cookbook#a-type-with-smart-constructors]: crate::guide::cookbook#a-type-with-smart-constructors
[cookbook#coming-from-a-hand-written-visitor]: crate::guide::cookbook#coming-from-a-hand-written-visitor
[cookbook#coming-from-datafusions-treenode]: crate::guide::cookbook#coming-from-datafusions-treenode
[cookbook#desugar]: crate::guide::cookbook#desugar
[cookbook#shift-every-span]: crate::guide::cookbook#shift-every-span
[depth]: crate::guide::depth
[depth#where-no-stack-grows]: crate::guide::depth#where-no-stack-grows
[families#one-closure]: crate::guide::families#one-closure
[families#what-polytypicmodule-sees]: crate::guide::families#what-polytypicmodule-sees
[passes]: crate::guide::passes
[passes#annotation]: crate::guide::passes#annotation
[passes#context]: crate::guide::passes#context
[performance#parallel-schemes]: crate::guide::performance#parallel-schemes
[performance#what-a-build-costs]: crate::guide::performance#what-a-build-costs
[rewriting]: crate::guide::rewriting
[rewriting#stopping-at-a-member]: crate::guide::rewriting#stopping-at-a-member
[schemes#one-vocabulary]: crate::guide::schemes#one-vocabulary
[schemes#traps]: crate::guide::schemes#traps
[sharing]: crate::guide::sharing
[sharing#limits]: crate::guide::sharing#limits
[type-checking#data-on-variables]: crate::guide::type_checking#data-on-variables
[unification]: crate::guide::unification
"
    };
}

#[doc = links!()]
#[doc = include_str!("../docs/cookbook.md")]
pub mod cookbook {}

#[doc = links!()]
#[doc = include_str!("../docs/schemes.md")]
pub mod schemes {}

#[doc = links!()]
#[doc = include_str!("../docs/passes.md")]
pub mod passes {}

#[doc = links!()]
#[doc = include_str!("../docs/rewriting.md")]
pub mod rewriting {}

#[doc = links!()]
#[doc = include_str!("../docs/arena.md")]
pub mod arena {}

#[cfg(feature = "rayon")]
#[doc = links!()]
#[doc = include_str!("../docs/parallel.md")]
pub mod parallel {}

#[cfg(feature = "egg")]
#[doc = include_str!("../docs/egraph.md")]
pub mod egraph {}

#[doc = links!()]
#[doc = include_str!("../docs/deriving.md")]
pub mod deriving {}

#[doc = include_str!("../docs/families.md")]
pub mod families {}

#[doc = links!()]
#[doc = include_str!("../docs/by-hand.md")]
pub mod by_hand {}

#[doc = include_str!("../docs/unification.md")]
pub mod unification {}

#[doc = include_str!("../docs/type-checking.md")]
pub mod type_checking {}

#[doc = include_str!("../docs/tutorial.md")]
pub mod tutorial {}

#[doc = include_str!("../docs/depth.md")]
pub mod depth {}

#[doc = include_str!("../docs/sharing.md")]
pub mod sharing {}

#[doc = include_str!("../docs/performance.md")]
pub mod performance {}

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
mod architecture {}
