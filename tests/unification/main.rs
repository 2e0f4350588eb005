//! Unification, matching and the table.

mod answers;
mod cases;
mod declarations;
mod errors;
mod families;
mod matching;
mod model;
mod prolog;
mod scale;
mod solutions;
mod spans;
mod table;
