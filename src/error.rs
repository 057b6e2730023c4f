//! The one error type, and its kinds.

use std::fmt::Display;
use std::path::Path;

/// What went wrong, worded for the user: the file or key at fault, then the cause.
#[derive(Clone, Debug, PartialEq, Eq, Hash, thiserror::Error)]
#[error("{subject}: {cause}")]
pub struct Error {
    kind: ErrorKind,
    subject: String,
    cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(crate) enum ErrorKind {
    /// A file, a key or an argument is at fault.
    Input,
    /// A material needs more textures at once than the device allows.
    TooManyTextures,
    /// The graphics device refused something, or was lost.
    Device,
    /// The program itself is at fault, as when it panics.
    Internal,
    /// Unwinds the work of a task that was cancelled. It is never shown as an error.
    Cancelled,
}

pub(crate) type Result<T> = std::result::Result<T, Error>;

impl Error {
    pub(crate) fn new(subject: impl Display, cause: impl Display) -> Self {
        Self::of_kind(ErrorKind::Input, subject, cause)
    }

    pub(crate) fn of_kind(kind: ErrorKind, subject: impl Display, cause: impl Display) -> Self {
        Self { kind, subject: subject.to_string(), cause: cause.to_string() }
    }

    pub(crate) fn file(path: &Path, cause: impl Display) -> Self {
        Self::new(path.display(), cause)
    }

    pub(crate) fn device(cause: impl Display) -> Self {
        Self::of_kind(ErrorKind::Device, "the graphics device", cause.to_string().trim())
    }

    pub(crate) fn internal(subject: impl Display, cause: impl Display) -> Self {
        Self::of_kind(ErrorKind::Internal, subject, cause)
    }

    pub(crate) fn kind(&self) -> ErrorKind {
        self.kind
    }

    pub(crate) fn with_subject(self, subject: impl Display) -> Self {
        Self { subject: subject.to_string(), ..self }
    }

    /// What the user can try, where changing the input would not help.
    pub(crate) fn remedy(&self) -> Option<&'static str> {
        match self.kind {
            ErrorKind::Device => Some("--adapter tries another of those that `texelscope list --adapters` names"),
            ErrorKind::Internal => Some("this is a fault in texelscope, not in your files"),
            ErrorKind::Input | ErrorKind::TooManyTextures | ErrorKind::Cancelled => None,
        }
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
