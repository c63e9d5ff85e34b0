//! Runs the shop example, and checks its output.

use std::process::Command;

#[test]
fn the_shop_writes_reads_and_upgrades() {
    let output = Command::new(env!("CARGO_BIN_EXE_shop")).output().unwrap();
    assert!(output.status.success(), "{}", String::from_utf8_lossy(&output.stderr));
    let printed = String::from_utf8(output.stdout).unwrap();
    for expected in [
        "3598 EUR to collect",
        "order.placed 2.0.0: at /lines/0/quantity: expected at least 1, found 0 (minimum)",
        "com.example.shop.payment.captured.v1",
        "it ships order ",
        r#""lines":[],"total":{"amount":1250,"currency":"GBP"}"#,
        "order.placed.v1",
        "order.placed.v2",
    ] {
        assert!(printed.contains(expected), "{expected} is not in:\n{printed}");
    }
    assert_eq!(printed.matches("handles the order once").count(), 1, "{printed}");
}
