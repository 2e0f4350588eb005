//! The laws of `polytypic`, as property tests for your own types.
