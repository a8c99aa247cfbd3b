//! What the compiler prints for a faulty `model!`. After changing a message, run with
//! `TRYBUILD=overwrite` and review the differences.

#[test]
fn diagnostics() {
    let cases = trybuild::TestCases::new();
    cases.compile_fail("fail/*.rs");
    cases.compile_fail("without_dynamic/*.rs");
    cases.pass("pass/*.rs");
}
