//! Serves a site from memory. No request ever names a file on disk.

use std::collections::HashMap;
use std::net::{Ipv4Addr, SocketAddr, TcpListener};
use std::sync::{Arc, Mutex};
use std::time::{SystemTime, UNIX_EPOCH};
use std::{fmt, thread};

use percent_encoding::percent_decode_str;
use serde_json::json;
use tiny_http::{Header, Method, Request, Response, Server};

use crate::Site;
use crate::error::{Error, Result};
use crate::output::{Memory, lock};

const RELOAD: &str = include_str!("reload.js");
const TEXT: &str = "text/plain; charset=utf-8";

/// A web server on `127.0.0.1` for one site, whose open pages reload when it is replaced. It stops when dropped.
pub struct Preview {
    server: Arc<Server>,
    address: SocketAddr,
    shown: Arc<Mutex<Shown>>,
}

#[derive(Default)]
struct Shown {
    files: HashMap<String, Vec<u8>>,
    /// Identifies this build, even among those of an earlier server on the same port.
    build: String,
    problem: Option<String>,
}

struct Answer {
    status: u16,
    header: (&'static str, String),
    body: Vec<u8>,
}

impl Preview {
    /// Builds `site` and serves it on `port`, or on any free port for 0.
    pub fn start(site: &Site<'_>, port: u16) -> Result<Preview> {
        let refuse = |cause: &dyn fmt::Display| Error::new(format!("cannot listen on 127.0.0.1:{port}: {cause}"));
        let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(|cause| refuse(&cause))?;
        let address = listener.local_addr().map_err(|cause| refuse(&cause))?;
        let server = Arc::new(Server::from_listener(listener, None).map_err(|cause| refuse(&cause))?);
        let preview = Preview { server: server.clone(), address, shown: Arc::default() };
        preview.show(site)?;
        let shown = preview.shown.clone();
        let serve = move || server.incoming_requests().for_each(|request| respond(request, &shown));
        thread::Builder::new().spawn(serve).map_err(|cause| refuse(&cause))?;
        Ok(preview)
    }

    /// Where it listens.
    pub fn address(&self) -> SocketAddr {
        self.address
    }

    /// Builds `site` and serves it from now on. On an error the old site stays.
    pub fn show(&self, site: &Site<'_>) -> Result<()> {
        let memory = Memory::default();
        site.render(&memory)?;
        let build = SystemTime::now().duration_since(UNIX_EPOCH).unwrap_or_default().as_nanos().to_string();
        *lock(&self.shown) = Shown { files: memory.into_files(), build, problem: None };
        Ok(())
    }

    /// Shows `problem` over the open pages, until the next site is shown.
    pub fn show_problem(&self, problem: &str) {
        lock(&self.shown).problem = Some(problem.to_owned());
    }
}

impl Drop for Preview {
    fn drop(&mut self) {
        self.server.unblock();
    }
}

impl fmt::Debug for Preview {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        out.debug_struct("Preview").field("address", &self.address).finish_non_exhaustive()
    }
}

fn respond(request: Request, shown: &Mutex<Shown>) {
    let host = request.headers().iter().find(|header| header.field.equiv("Host"));
    let answer = if !host.is_some_and(|host| is_loopback(host.value.as_str())) {
        // Guards against DNS rebinding, by which any web page could otherwise read the site.
        Answer::new(403, TEXT, "The preview answers only to localhost and 127.0.0.1.\n")
    } else if !matches!(request.method(), Method::Get | Method::Head) {
        Answer { status: 405, header: ("Allow", "GET, HEAD".to_owned()), body: Vec::new() }
    } else {
        lock(shown).answer(request.url().split(['?', '#']).next().unwrap_or_default())
    };
    let mut response =
        Response::from_data(answer.body).with_status_code(answer.status).with_chunked_threshold(usize::MAX);
    let (name, value) = &answer.header;
    for (name, value) in [(*name, value.as_str()), ("Cache-Control", "no-store"), ("X-Content-Type-Options", "nosniff")]
    {
        Header::from_bytes(name, value).into_iter().for_each(|header| response.add_header(header));
    }
    // A client that reads slowly must not hold up the others, and one that has gone needs no answer.
    let _ = thread::Builder::new().spawn(move || request.respond(response));
}

fn is_loopback(host: &str) -> bool {
    let name = host.split_once(':').map_or(host, |(name, _)| name);
    name == "127.0.0.1" || name.eq_ignore_ascii_case("localhost")
}

impl Shown {
    fn answer(&self, target: &str) -> Answer {
        let mut path = percent_decode_str(target.strip_prefix('/').unwrap_or(target)).decode_utf8_lossy().into_owned();
        if target.ends_with('/') {
            path.push_str("index.html");
        }
        match (path.as_str(), self.files.get(&path)) {
            (".preview/reload.js", _) => Answer::new(200, media_type(&path), RELOAD),
            (".preview/status", _) => {
                Answer::new(200, "application/json", json!({"build": self.build, "problem": self.problem}).to_string())
            }
            (_, Some(page)) if path.ends_with(".html") => self.page(200, page),
            (_, Some(content)) => Answer::new(200, media_type(&path), content.clone()),
            _ if target.starts_with('/') && self.files.contains_key(&format!("{path}/index.html")) => {
                Answer { status: 302, header: ("Location", format!("{target}/")), body: Vec::new() }
            }
            _ => self
                .page(404, b"<!doctype html><title>Not found</title><p>The site has no such page. <a href=/>Home</a>"),
        }
    }

    fn page(&self, status: u16, page: &[u8]) -> Answer {
        let script = format!("<script src=\"/.preview/reload.js?build={}\"></script>\n", self.build);
        Answer::new(status, "text/html; charset=utf-8", [page, script.as_bytes()].concat())
    }
}

impl Answer {
    fn new(status: u16, media_type: &str, body: impl Into<Vec<u8>>) -> Answer {
        Answer { status, header: ("Content-Type", media_type.to_owned()), body: body.into() }
    }
}

fn media_type(path: &str) -> &'static str {
    match path.rsplit('.').next().unwrap_or_default().to_ascii_lowercase().as_str() {
        "css" => "text/css; charset=utf-8",
        "js" | "mjs" => "text/javascript; charset=utf-8",
        "json" => "application/json",
        "svg" => "image/svg+xml",
        "png" => "image/png",
        "jpg" | "jpeg" => "image/jpeg",
        "gif" => "image/gif",
        "webp" => "image/webp",
        "ico" => "image/x-icon",
        "woff2" => "font/woff2",
        "txt" => TEXT,
        _ => "application/octet-stream",
    }
}
