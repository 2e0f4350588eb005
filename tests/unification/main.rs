//! Unification, matching and the table.

mod answers;
mod cases;
mod declarations;
mod errors;
mod families;
mod matching;
mod model;
mod prolog;
mod rigid;
mod scale;
mod solutions;
mod spans;
mod table;
mod theory;
