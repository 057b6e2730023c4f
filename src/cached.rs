//! A result that is kept for as long as what it was made from stays the same.

pub struct Cached<K, V>(Option<(K, V)>);

impl<K, V> Default for Cached<K, V> {
    fn default() -> Self {
        Self(None)
    }
}

impl<K: PartialEq, V> Cached<K, V> {
    /// A failure is not kept.
    pub fn try_get<E>(&mut self, key: K, make: impl FnOnce() -> Result<V, E>) -> Result<&V, E> {
        let kept = match self.0.take().filter(|(known, _)| *known == key) {
            Some(kept) => kept,
            None => (key, make()?),
        };
        Ok(&self.0.insert(kept).1)
    }
}
