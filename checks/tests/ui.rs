//! The errors and warnings of `formula!`, as its user reads them.
//!
//! After changing a message, run with `TRYBUILD=overwrite` and read the difference.

#[test]
fn each_mistake_has_its_message() {
    trybuild::TestCases::new().compile_fail("tests/ui/*.rs");
}
