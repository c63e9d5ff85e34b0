//! The scanner's skipping and the escaper. `codec/tests.rs` compares whole values with `serde_json`.

use super::*;

#[test]
fn both_buffers_get_the_same_escapes() {
    let (text, expected) = ("\t\r\n\"\\\u{0}\u{8}\u{1f}é/", r#""\t\r\n\"\\\u0000\u0008\u001fé/""#);
    let mut bytes = Vec::new();
    push_string(&mut bytes, text);
    assert_eq!((&*string(text), &*bytes), (expected, expected.as_bytes()));
    assert_eq!(Json::scan(expected).unwrap().as_str().unwrap(), text);
}

#[test]
fn a_truncated_document_fails_at_its_end() {
    let document = r#"{"a\n": [true, false, null, -1.5e+3, "\ud83c\udf89 é"], "b": {}}"#;
    assert!(Json::scan(document).is_ok());
    for (end, _) in document.char_indices() {
        assert_eq!(Json::scan(&document[..end]).unwrap_err().at, end, "{}", &document[..end]);
    }
}

#[test]
fn half_a_surrogate_pair_is_refused_when_skipped_and_when_read() {
    for text in [r#""\ud83c""#, r#""\udf89""#, r#""\ud83c\n""#, r#""\ud83c\u0041""#] {
        assert_eq!(Scanner::new(text).skip_string().unwrap_err().cause, Cause::Surrogate, "{text}");
        assert_eq!(Scanner::new(text).string().unwrap_err().cause, Cause::Surrogate, "{text}");
    }
}

#[test]
fn items_with_two_spellings_are_never_called_distinct() {
    let is_distinct = |array: &str| Json::known(array).has_distinct_scalars(Json::known(array).children().count());
    let many = (0..20).map(|item| item.to_string()).collect::<Vec<_>>().join(",");
    assert!(is_distinct(r#"[1, -1, "1", "a"]"#) && is_distinct(&format!("[{many}]")));
    for array in ["[1, 1]", "[1, 1.0]", "[0, -0]", r#"["a", "\u0061"]"#, &format!("[{many},7]")] {
        assert!(!is_distinct(array), "{array}");
    }
}
