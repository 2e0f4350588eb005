//! The questions that the derive asks the compiler. A macro sees only names, and a name may be an
//! alias, a renamed import, or another module's type.

mod answer;
mod described;
mod enter;
mod question;
mod refusal;
mod search;

pub use answer::*;
pub use described::*;
pub use enter::*;
pub use question::*;
pub use refusal::*;
pub use search::*;
