//! Keeps what is dear to make, such as a texture, for as long as each pass asks for it.

use std::collections::HashMap;
use std::hash::{BuildHasher, Hash};

use egui::{Id, Ui};

/// Each value, with the pass that last asked for it.
type Store<T> = HashMap<u64, (u64, T)>;

pub fn kept<T: Clone + Send + Sync + 'static>(ui: &Ui, key: impl Hash, make: impl FnOnce() -> T) -> T {
    let (id, pass) = (Id::unique("kept"), ui.ctx().cumulative_pass_nr());
    let key = foldhash::fast::FixedState::default().hash_one(key);
    let known = ui.data_mut(|data| data.get_temp_mut_or_default::<Store<T>>(id).remove(&key));
    let value = known.filter(|(last, _)| last + 1 >= pass).map_or_else(make, |(_, value)| value);
    ui.data_mut(|data| {
        let store = data.get_temp_mut_or_default::<Store<T>>(id);
        store.retain(|_, (last, _)| *last + 1 >= pass);
        store.insert(key, (pass, value.clone()));
    });
    value
}
