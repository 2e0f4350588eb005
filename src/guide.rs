//! The manual. Its examples are tests.

#[doc = include_str!("../docs/cookbook.md")]
pub mod cookbook {}

#[doc = include_str!("../docs/schemes.md")]
pub mod schemes {}

#[doc = include_str!("../docs/passes.md")]
pub mod passes {}

#[doc = include_str!("../docs/rewriting.md")]
pub mod rewriting {}

#[doc = include_str!("../docs/arena.md")]
pub mod arena {}

#[cfg(feature = "rayon")]
#[doc = include_str!("../docs/parallel.md")]
pub mod parallel {}

#[cfg(feature = "egg")]
#[doc = include_str!("../docs/egraph.md")]
pub mod egraph {}

#[doc = include_str!("../docs/deriving.md")]
pub mod deriving {}

#[doc = include_str!("../docs/families.md")]
pub mod families {}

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

#[cfg(doctest)]
#[doc = include_str!("../README.md")]
mod readme {}

#[cfg(doctest)]
#[doc = include_str!("../docs/architecture.md")]
mod architecture {}
