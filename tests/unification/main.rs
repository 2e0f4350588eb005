//! Unification, matching and the table.

mod cases;
mod declarations;
mod errors;
mod families;
mod matching;
mod model;
mod prolog;
mod scale;
mod solutions;
mod table;
