//! What an advice has to keep within.

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Limit {
    /// The mean FLIP of any view, with the least memory.
    Error(f64),
    /// The bytes of all maps, with the least error.
    Memory(usize),
}

impl Limit {
    /// A mean FLIP that is hard to see.
    pub const SUBTLE_ERROR: f64 = 0.02;

    pub fn of_mebibytes(mebibytes: f64) -> Self {
        Self::Memory((mebibytes * 1048576.0) as usize)
    }
}
