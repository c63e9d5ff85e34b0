//! The mistakes that the generated types turn into compile errors. `TRYBUILD=overwrite` records the errors anew.

#[test]
fn each_mistake_is_a_compile_error() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
