//! Pins each error that the macros give. `TRYBUILD=overwrite` rewrites the expected output.

#[test]
#[cfg_attr(miri, ignore = "it runs the compiler")]
fn each_mistake_gets_one_error_with_a_remedy() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
