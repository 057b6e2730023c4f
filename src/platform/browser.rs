//! Showing a web page.

/// Opens the page in the user's own browser.
#[cfg(not(target_family = "wasm"))]
pub fn browse(url: &str) -> std::io::Result<()> {
    open::that_detached(url)
}

#[cfg(target_family = "wasm")]
pub fn browse(_: &str) -> std::io::Result<()> {
    Err(std::io::ErrorKind::Unsupported.into())
}
