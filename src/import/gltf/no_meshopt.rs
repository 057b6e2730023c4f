//! Takes the place of `meshopt.rs` in a build without that C++ library.

use super::container::Contents;

pub fn decompress(contents: &mut Contents) -> Result<(), String> {
    if contents.document.buffer_views.iter().any(|view| view.extensions.meshopt.is_some()) {
        return Err(
            "this build cannot read meshopt compression, since it was made without the feature `meshopt`".into()
        );
    }
    Ok(())
}
