//! Reports as HTML pages that need no other file and run no script.

use std::path::Path;

use base64::Engine;
use base64::engine::general_purpose::STANDARD;

use crate::error::{Error, Result};
use crate::files;

const STYLE: &str = include_str!("page.css");
/// No name from a file can make the page load or run anything, even if it were not escaped.
const POLICY: &str = "default-src 'none'; img-src data:; style-src 'unsafe-inline'";

pub fn escaped(text: &str) -> String {
    let written = |letter: char| match letter {
        '&' | '<' | '>' | '"' | '\'' => format!("&#{};", u32::from(letter)),
        _ if letter.is_control() || matches!(letter, '\u{202a}'..='\u{202e}' | '\u{2066}'..='\u{2069}') => {
            '\u{fffd}'.into()
        }
        _ => letter.into(),
    };
    text.chars().map(written).collect()
}

/// An element that holds only text.
pub fn element(tag: &str, text: &str) -> String {
    format!("<{tag}>{}</{}>", escaped(text), tag.split(' ').next().unwrap_or(tag))
}

pub fn table<const N: usize>(titles: [&str; N], rows: impl IntoIterator<Item = [String; N]>) -> String {
    let row = |cells: [String; N]| format!("<tr>{}</tr>\n", cells.map(|cell| element("td", &cell)).concat());
    let rows: String = rows.into_iter().map(row).collect();
    format!(
        "<div class=table><table><tr>{}</tr>\n{rows}</table></div>",
        titles.map(|title| element("th", title)).concat()
    )
}

pub fn image(file: &[u8], media_type: &str, description: &str) -> String {
    format!("<img alt=\"{}\" src=\"data:{media_type};base64,{}\">", escaped(description), STANDARD.encode(file))
}

pub fn check_name(path: &Path) -> Result<()> {
    let is_html = matches!(&*files::extension(path), "html" | "htm");
    is_html.then_some(()).ok_or_else(|| Error::file(path, "a report's name must end in .html"))
}

/// `sections` are HTML. The title, and the method at the page's foot, are text.
pub fn write(path: &Path, title: &str, sections: &[String], method: &str) -> Result<()> {
    check_name(path)?;
    let page = format!(
        "<!doctype html>\n<html lang=en>\n<meta charset=utf-8>\n\
        <meta http-equiv=Content-Security-Policy content=\"{POLICY}\">\n\
        <meta name=viewport content=\"width=device-width\">\n{}\n<style>\n{STYLE}</style>\n{}\n{}\n</html>\n",
        element("title", title),
        sections.join("\n"),
        element("footer", &format!("{method} Made by texelscope {}.", env!("CARGO_PKG_VERSION"))),
    );
    files::write(path, page.as_bytes())
}
