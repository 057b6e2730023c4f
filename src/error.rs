//! The one error type.

use std::fmt::Display;
use std::path::Path;

/// What went wrong, worded for the user: the file or key at fault, then the cause.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{subject}: {cause}")]
pub struct Error {
    subject: String,
    cause: String,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(subject: impl Display, cause: impl Display) -> Self {
        Self { subject: subject.to_string(), cause: cause.to_string() }
    }

    /// With a more exact subject, if it has this one.
    pub(crate) fn narrowed(self, vague: &str, exact: impl Display) -> Self {
        if self.subject == vague { Self::new(exact, self.cause) } else { self }
    }

    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        Self::new(path.display(), cause)
    }
}

/// Names the file that a failed operation was about.
pub(crate) trait InFile<T> {
    fn in_file(self, path: &Path) -> Result<T>;
}

impl<T, E: Display> InFile<T> for std::result::Result<T, E> {
    fn in_file(self, path: &Path) -> Result<T> {
        self.map_err(|cause| Error::file(path, cause))
    }
}
