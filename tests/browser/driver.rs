//! Headless Chromium, through the WebDriver protocol of the `chromedriver` on the path.

use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};

use serde_json::{Value, json};
use tempfile::TempDir;

pub struct Browser {
    driver: Child,
    port: u16,
    session: String,
    folder: TempDir,
}

impl Browser {
    pub fn showing(html: &str) -> Self {
        let driver = Command::new("chromedriver")
            .arg("--port=0")
            .stdout(Stdio::piped())
            .spawn();
        let mut driver = driver.expect("these tests need Chromium and its chromedriver");
        let mut lines = BufReader::new(driver.stdout.as_mut().unwrap()).lines();
        let port = lines.find_map(|line| {
            line.ok()?
                .split_once("successfully on port ")?
                .1
                .trim_end_matches('.')
                .parse()
                .ok()
        });
        let (port, folder) = (port.unwrap(), TempDir::new().unwrap());
        let mut browser = Self {
            driver,
            port,
            session: "/session".into(),
            folder,
        };
        let flags = "--headless --disable-gpu --disable-quic --no-first-run --disable-sync \
                     --disable-background-networking --disable-component-update --window-size=1100,900";
        // Chromium cannot start its sandbox as root.
        let is_root = Command::new("id")
            .arg("-u")
            .output()
            .is_ok_and(|it| it.stdout == b"0\n");
        let flags: Vec<_> = flags
            .split(' ')
            .chain(is_root.then_some("--no-sandbox"))
            .collect();
        let options =
            json!({"goog:chromeOptions": {"args": flags}, "goog:loggingPrefs": {"browser": "ALL"}});
        let session = browser.post("", json!({"capabilities": {"alwaysMatch": options}}));
        browser.session += &format!("/{}", session["sessionId"].as_str().unwrap());
        let page = browser.folder.path().join("report.html");
        std::fs::write(&page, html).unwrap();
        browser.post("/url", json!({"url": format!("file://{}", page.display())}));
        browser
    }

    fn request(&self, method: &str, path: &str, body: &str) -> std::io::Result<Value> {
        let mut stream = TcpStream::connect(("127.0.0.1", self.port))?;
        let (session, length) = (&self.session, body.len());
        let head = format!(
            "{method} {session}{path} HTTP/1.1\r\nHost: localhost\r\nContent-Length: {length}"
        );
        stream.write_all(format!("{head}\r\n\r\n{body}").as_bytes())?;
        let mut reply = BufReader::new(stream);
        let lines = (&mut reply)
            .lines()
            .map_while(Result::ok)
            .take_while(|it| !it.is_empty());
        let length = lines.filter_map(|it| {
            it.to_lowercase()
                .strip_prefix("content-length:")?
                .trim()
                .parse()
                .ok()
        });
        let length = length.last().unwrap_or(0);
        Ok(serde_json::from_reader::<_, Value>(reply.take(length))?["value"].take())
    }

    #[track_caller]
    fn post(&self, path: &str, body: Value) -> Value {
        let value = self.request("POST", path, &body.to_string()).unwrap();
        assert!(value.get("error").is_none(), "{value}");
        value
    }

    /// The value of a JavaScript expression, once the page has been drawn again.
    #[track_caller]
    pub fn value(&self, expression: &str) -> Value {
        let script = format!(
            "requestAnimationFrame(() => requestAnimationFrame(() => arguments[0]({expression})))"
        );
        self.post("/execute/async", json!({"script": script, "args": []}))
    }

    /// The middle and the width, on the screen, of the first element that matches.
    #[track_caller]
    pub fn place(&self, selector: &str) -> [f64; 3] {
        let rectangle = self.value(&format!(
            "document.querySelector({selector:?})?.getBoundingClientRect()"
        ));
        let [x, y, width, height] =
            ["x", "y", "width", "height"].map(|it| rectangle[it].as_f64().unwrap());
        [x + 0.5 * width, y + 0.5 * height, width]
    }

    #[track_caller]
    fn act_on(&self, selector: &str, action: &str, body: Value) {
        let found = self.post(
            "/element",
            json!({"using": "css selector", "value": selector}),
        );
        let id = found
            .as_object()
            .unwrap()
            .values()
            .next()
            .unwrap()
            .as_str()
            .unwrap();
        self.post(&format!("/element/{id}/{action}"), body);
    }

    #[track_caller]
    pub fn click(&self, selector: &str) {
        self.act_on(selector, "click", json!({}));
    }

    pub fn press(&self, selector: &str, key: char) {
        self.act_on(selector, "value", json!({"text": key}));
    }

    pub fn drag(&self, from: [f64; 2], to: [f64; 2]) {
        let at = |[x, y]: [f64; 2]| json!({"type": "pointerMove", "x": x as i32, "y": y as i32});
        let [down, up] = ["pointerDown", "pointerUp"].map(|it| json!({"type": it, "button": 0}));
        let mouse =
            json!({"type": "pointer", "id": "mouse", "actions": [at(from), down, at(to), up]});
        self.post("/actions", json!({"actions": [mouse]}));
    }

    pub fn scroll(&self, [x, y]: [f64; 2], pixels: i32) {
        let turn =
            json!({"type": "scroll", "x": x as i32, "y": y as i32, "deltaX": 0, "deltaY": pixels});
        self.post(
            "/actions",
            json!({"actions": [{"type": "wheel", "id": "wheel", "actions": [turn]}]}),
        );
    }

    pub fn console(&self) -> Value {
        self.post("/se/log", json!({"type": "browser"}))
    }
}

impl Drop for Browser {
    fn drop(&mut self) {
        let _ = self.request("DELETE", "", "");
        let _ = self.driver.kill();
        let _ = self.driver.wait();
    }
}
