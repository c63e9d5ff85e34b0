//! The message and the span of each compile error. `TRYBUILD=overwrite` records them anew.

#[test]
fn each_mismatch_is_a_compile_error_at_its_token() {
    crate::trybuild_project::cases().compile_fail("tests/ui/*.rs");
}
