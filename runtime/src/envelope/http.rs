//! Messages as the `http` crate's types.

use ::http::{HeaderMap, HeaderName, HeaderValue, Request, Response};

use super::Message;
use super::report::{quoted, refuse};
use crate::Error;

impl Message {
    /// The message that a request or a response carries.
    pub fn from_http(headers: &HeaderMap, body: impl Into<Vec<u8>>) -> Message {
        Message::new(body).with_headers(headers.iter().map(|(name, value)| (name.as_str(), value)))
    }

    /// The headers for HTTP.
    ///
    /// # Errors
    ///
    /// If HTTP does not allow a header, such as one with a line break in its value.
    pub fn http_headers(&self) -> Result<HeaderMap, Error> {
        let mut headers = HeaderMap::new();
        for (name, value) in self.headers() {
            let unfit = |why: &dyn std::fmt::Display| {
                refuse("header", "", format!("HTTP cannot carry the header {}: {why}", quoted(name)))
            };
            let parsed_name = HeaderName::try_from(name).map_err(|error| unfit(&error))?;
            let parsed_value = HeaderValue::from_bytes(value).map_err(|error| unfit(&error))?;
            headers.try_append(parsed_name, parsed_value).map_err(|error| unfit(&error))?;
        }
        Ok(headers)
    }

    /// A `POST` of the message to `uri`.
    ///
    /// # Errors
    ///
    /// As [`http_headers`](Message::http_headers).
    ///
    /// # Example
    ///
    /// ```
    /// # use doc_events::OrderPlaced;
    /// use evolvent::envelope::{Envelope, Message, Producer};
    ///
    /// let sent = Producer::new("/shop").encode(&OrderPlaced::new("A-17", 1999))?;
    /// let request = sent.message.into_request(http::Uri::from_static("/events"))?;
    /// assert_eq!(Envelope::<OrderPlaced>::decode(&Message::from(&request))?.event.total, 1999);
    /// # Ok::<(), evolvent::Error>(())
    /// ```
    pub fn into_request(self, uri: ::http::Uri) -> Result<Request<Vec<u8>>, Error> {
        let headers = self.http_headers()?;
        let mut request = Request::new(self.into_body());
        *request.method_mut() = ::http::Method::POST;
        *request.uri_mut() = uri;
        *request.headers_mut() = headers;
        Ok(request)
    }

    /// A `200 OK` that carries the message.
    ///
    /// # Errors
    ///
    /// As [`http_headers`](Message::http_headers).
    pub fn into_response(self) -> Result<Response<Vec<u8>>, Error> {
        let headers = self.http_headers()?;
        let mut response = Response::new(self.into_body());
        *response.headers_mut() = headers;
        Ok(response)
    }
}

impl<B: AsRef<[u8]>> From<&Request<B>> for Message {
    fn from(request: &Request<B>) -> Message {
        Message::from_http(request.headers(), request.body().as_ref())
    }
}

impl<B: AsRef<[u8]>> From<&Response<B>> for Message {
    fn from(response: &Response<B>) -> Message {
        Message::from_http(response.headers(), response.body().as_ref())
    }
}
