//! How each of a material's maps is stored: its format and its size.

use std::fmt;

use toml::Value;

use super::key::Key;
use super::map::Map;
use super::setting::{Choice, choice};
use super::table::{Keyed, Layer, Table, table};

table! {
    /// `[objects.NAME.storage.MAP]`
    MapStorage {
        /// How the map's texels are stored in the graphics card's memory.
        format: StorageFormat = StorageFormat::Auto => "Format";
        /// Scales a larger map down to this many texels on its longer side, and 0 is no limit.
        max_size: u32 = 0 => "Largest side", halvings();
        /// Stores the whole image that the map is one channel of, once for all such maps with this format and side.
        packed: bool = false => "Keep packed";
    }
}

choice! {
    StorageFormat = Auto {
        /// A DDS or KTX2 file's own BC blocks, and otherwise uncompressed.
        Auto,
        /// 4 bits a texel: two colours for each 4×4 block, two more between them, and no soft alpha.
        Bc1,
        /// 8 bits a texel: BC1's colour, and an alpha of 16 steps.
        Bc2,
        /// 8 bits a texel: BC1's colour, and a smooth alpha as in BC4.
        Bc3,
        /// 4 bits a texel for one channel, with eight values in each block.
        Bc4,
        /// 8 bits a texel for two channels, each as in BC4, such as a normal's x and y.
        Bc5,
        /// 8 bits a texel for colour of high dynamic range, with no alpha.
        Bc6h,
        /// 8 bits a texel for colour and alpha, with up to three pairs of colours in each block.
        Bc7,
        /// 8 bits a texel for one channel.
        R8,
        /// 16 bits a texel for one channel.
        R16,
        /// 16 bits a texel for two channels.
        Rg8,
        /// 16 bits a texel: 5 for red, 6 for green and 5 for blue.
        Rgb565,
        /// 16 bits a texel: 4 for each of four channels.
        Rgba4,
        /// 32 bits a texel: 8 for each of four channels.
        Rgba8,
        /// 32 bits a texel for high dynamic range: three channels that share an exponent.
        Rgb9e5,
        /// 64 bits a texel: four half floats.
        Rgba16f,
    }
}

/// A table for each map, by the map's name.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Storage([Layer<MapStorage>; Map::ALL.len()]);

impl Storage {
    pub fn of(&self, map: Map) -> &MapStorage {
        self.0[map.index()].values()
    }

    /// States every key, so that a part takes none from its object.
    pub fn set(&mut self, map: Map, storage: MapStorage) {
        self.0[map.index()] = Layer::stating(storage);
    }

    pub fn unset(&mut self, map: Map) {
        self.0[map.index()] = Layer::default();
    }

    pub fn over(&self, lower: &Self) -> Self {
        Self(std::array::from_fn(|index| self.0[index].over(&lower.0[index])))
    }
}

impl Table for Storage {
    fn keys(&self) -> &'static [Key] {
        &[]
    }

    fn get(&self, _name: &str) -> Option<Value> {
        None
    }

    fn put(&mut self, _key: &'static Key, _value: &Value) -> Result<(), String> {
        Ok(())
    }

    fn states(&self, _name: &str) -> bool {
        false
    }

    fn children(&self) -> Vec<(&str, &dyn Table)> {
        Map::ALL.iter().map(|map| (map.name(), &self.0[map.index()] as &dyn Table)).collect()
    }

    fn child_mut(&mut self, name: &str) -> Option<&mut dyn Table> {
        Some(&mut self.0[Map::named(name)?.index()])
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct StorageKey(pub Map, pub MapStorageKey);

impl fmt::Display for StorageKey {
    fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
        write!(out, "{}.{}", self.0.name(), self.1)
    }
}

impl Keyed for Storage {
    type Key = StorageKey;

    fn parse_key(path: &str) -> Option<StorageKey> {
        let (map, key) = path.split_once('.')?;
        Some(StorageKey(Map::named(map)?, MapStorage::parse_key(key)?))
    }
}
