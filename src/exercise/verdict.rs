//! What an answer is told.

use serde::Serialize;

use super::harness::CASES;
use super::program::Fault;

#[derive(Clone, Copy, Debug, PartialEq, Serialize)]
#[serde(rename_all = "kebab-case")]
pub enum Outcome {
    Right,
    Wrong,
    Endless,
    DoesNotCompile,
    Unreadable,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Verdict {
    pub outcome: Outcome,
    pub passed: u32,
    /// Of an error in the code, from 1.
    pub line: Option<usize>,
    pub message: String,
    pub hint: Option<String>,
}

impl Verdict {
    pub const CASES: u32 = CASES;

    pub fn unreadable(cause: impl ToString) -> Self {
        Self { outcome: Outcome::Unreadable, ..Fault::from(cause.to_string()).into() }
    }

    pub fn headline(&self) -> String {
        match (self.outcome, self.line) {
            (Outcome::Right, _) => format!("Right for all {CASES} inputs"),
            (Outcome::Wrong, _) => format!("Wrong for {} of {CASES} inputs", CASES - self.passed),
            (Outcome::Endless, _) => "A loop does not end".into(),
            (Outcome::DoesNotCompile, Some(line)) => format!("Error in line {line}"),
            (Outcome::DoesNotCompile, None) => "It does not compile".into(),
            (Outcome::Unreadable, _) => "It cannot be read".into(),
        }
    }
}

impl From<Fault> for Verdict {
    fn from(Fault { line, message }: Fault) -> Self {
        Self { outcome: Outcome::DoesNotCompile, passed: 0, line, message, hint: None }
    }
}
