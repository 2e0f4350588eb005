//! The schemes, on the thesis' types and on every supported shape.

mod thesis;
mod types;
