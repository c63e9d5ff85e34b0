//! The messages that are decoded.

use serde_json::{Value, json};

/// A CloudEvent with an order of this many lines.
pub fn order(lines: u64) -> String {
    let line =
        |index| json!({"sku": "MUG-0042", "quantity": index + 1, "unit_price": {"amount": 1999, "currency": "EUR"}});
    let data = json!({
        "order_id": "0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71", "placed_at": "2026-03-01T09:30:00.120Z", "coupon": "WINTER10",
        "lines": (0..lines).map(line).collect::<Value>(), "total": {"amount": 5997, "currency": "EUR"},
    });
    format!(
        r#"{{"specversion":"1.0","id":"5f3c2a90-81d4-4c6e-b7a2-93e0d1f45c28","source":"/shop/checkout","type":"com.example.order.placed.v1","time":"2026-03-01T09:30:00.120Z","subject":"0b0e7c1e-6c0a-4d5b-9f0e-2f6a1c9d8e71","dataversion":"1.0.0","datacontenttype":"application/json","data":{data}}}"#
    )
}

/// The optional members of a CDEvent's context, for [`deployment`].
pub const LINKS: &str = r#","chainId":"c41d7e02-3b9f-4a18-8d65-70fa2e9b1c43","schemaUri":"https://schemas.example/deployment","links":[{"linkType":"RELATION","linkKind":"TRIGGER","target":{"contextId":"7a9d1c55-02be-4f0c-a1d3-6be0c2f4d817"},"tags":{"by":"cron"}},{"linkType":"PATH","from":{"contextId":"7a9d1c55-02be-4f0c-a1d3-6be0c2f4d817"}},{"linkType":"END","from":{"contextId":"7a9d1c55-02be-4f0c-a1d3-6be0c2f4d817"}}]"#;

/// A CDEvent, with `links` added to its context.
pub fn deployment(links: &str) -> String {
    format!(
        r#"{{"context":{{"specversion":"0.5.1","id":"5f3c2a90-81d4-4c6e-b7a2-93e0d1f45c28","source":"/pipelines/deploy","type":"dev.cdevents.service.deployed.0.3.0","timestamp":"2026-03-01T09:30:00.120384Z"{links}}},"subject":{{"id":"checkout","source":"/clusters/north","content":{{"environment":{{"id":"production"}},"artifactId":"pkg:oci/checkout@sha256%3A9f2c1d7e4b8a06f35c1e9d2b7a4f8e60c3d5b1a9e7f2046c8b3d9a1e5f7c2b40"}}}}}}"#
    )
}
