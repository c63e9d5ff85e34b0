//! The preview's server, on a loopback port of its own.

use std::io::{Read, Write};
use std::net::TcpStream;

use evolvent_site::{Preview, Site};

use crate::support::{assert_has, plain, registry};

fn start() -> Preview {
    Preview::start(&Site::new(&registry([plain("a.made")])), 0).unwrap()
}

fn ask(preview: &Preview, request: &str, host: &str) -> String {
    let mut stream = TcpStream::connect(preview.address()).unwrap();
    write!(stream, "{request} HTTP/1.1\r\nHost: {host}\r\nConnection: close\r\n\r\n").unwrap();
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    answer
}

#[test]
fn it_serves_the_site_on_loopback_and_nothing_else() {
    let preview = start();
    assert!(preview.address().ip().is_loopback());
    for (request, expected) in [
        ("GET /?status=stable", "a.made"),
        ("GET /assets/site%2Ecss", "Content-Type: text/css"),
        ("GET /events/a.made", "Location: /events/a.made/"),
        ("GET /Cargo.toml", "HTTP/1.1 404"),
        ("GET /../Cargo.toml", "HTTP/1.1 404"),
        ("GET /assets/%2e%2e/%2e%2e/Cargo.toml", "HTTP/1.1 404"),
        ("GET /%ff%00", "HTTP/1.1 404"),
        ("DELETE /index.html", "HTTP/1.1 405"),
    ] {
        assert_has(&ask(&preview, request, "localhost:1"), expected);
    }
    assert_has(&ask(&preview, "GET /", "localhost.example.com"), "HTTP/1.1 403");
}

#[test]
fn a_new_site_replaces_the_old_and_a_failed_one_does_not() {
    let preview = start();
    let get = |path: &str| ask(&preview, &format!("GET {path}"), "127.0.0.1");
    assert!(preview.show(&Site::new(&registry([("types/t.json".to_owned(), "{".to_owned())]))).is_err());
    preview.show_problem("it broke");
    assert_has(&get("/.preview/status"), "\"problem\":\"it broke\"");
    assert_has(&get("/events/a.made/latest.html"), "HTTP/1.1 200");

    preview.show(&Site::new(&registry([plain("b.made")]))).unwrap();
    assert_has(&get("/.preview/status"), "\"problem\":null");
    assert_has(&get("/events/a.made/latest.html"), "HTTP/1.1 404");
}

#[test]
fn a_port_in_use_is_named() {
    let preview = start();
    let error = Preview::start(&Site::new(&registry([])), preview.address().port()).unwrap_err();
    assert_has(&error.to_string(), &format!("cannot listen on {}", preview.address()));
}
