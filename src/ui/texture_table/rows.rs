//! What the table says about each texture, and how its rows are sorted.

use std::cmp::Ordering;

use indexmap::{IndexMap, IndexSet};
use strum::EnumIter;

use crate::asset::Shape;
use crate::measure::memory;
use crate::render::{FrameTexture, TextureId};
use crate::workspace::{Need, Status};

#[derive(Clone, Copy, Debug, Default, PartialEq, EnumIter)]
pub enum Column {
    Name,
    Users,
    Size,
    Format,
    #[default]
    Memory,
    Need,
}

impl Column {
    pub fn title(self) -> &'static str {
        match self {
            Self::Name => "Name",
            Self::Users => "Used by",
            Self::Size => "Size",
            Self::Format => "Format",
            Self::Memory => "Memory",
            Self::Need => "View needs",
        }
    }

    pub fn help(self) -> &'static str {
        match self {
            Self::Name => "The file or the built-in asset that the texture was made from.",
            Self::Users => "The objects or parts that use it, and as which map.",
            Self::Size => "The size of mip level 0, in texels.",
            Self::Format => "How the GPU holds it.",
            Self::Memory => "What it takes on the GPU, with all of its mip levels.",
            Self::Need => {
                "The size of the finest mip level that this picture reads, leaving out the nearest 1% of its \
                pixels. It is marked if that is larger than the texture. A dash means that the texture is not read at a \
                mesh's own coordinates."
            }
        }
    }

    pub fn is_number(self) -> bool {
        matches!(self, Self::Size | Self::Memory | Self::Need)
    }
}

pub struct Row<'a> {
    pub texture: &'a FrameTexture,
    users: String,
    need: Option<Need>,
    /// Whether the texture is only the placeholder for an image that cannot be read.
    pub is_missing: bool,
}

impl Row<'_> {
    pub fn text(&self, column: Column) -> String {
        let FrameTexture { size, source, title, shape, .. } = self.texture;
        match column {
            Column::Name => if source.is_empty() { title } else { source }.clone(),
            Column::Users => self.users.clone(),
            Column::Size if self.is_missing => "missing".into(),
            _ if self.is_missing => "–".into(),
            Column::Size if *shape == Shape::Flat => format!("{}×{}", size.x, size.y),
            Column::Size => format!("{}×{}×{}", size.x, size.y, size.z),
            Column::Format => self.texture.format_name(),
            Column::Memory => memory(self.bytes()),
            Column::Need => match self.need {
                Some(Need::Size(size)) => format!("{}×{}", size.x, size.y),
                Some(Need::Unseen) => "not seen".into(),
                None => "–".into(),
            },
        }
    }

    pub fn bytes(&self) -> usize {
        if self.is_missing { 0 } else { self.texture.bytes() }
    }

    pub fn is_too_small(&self) -> bool {
        matches!(self.need, Some(Need::Size(size)) if size.max_element() > self.texture.size.max_element())
    }

    pub fn compare(&self, other: &Self, column: Column) -> Ordering {
        let number = |row: &Self| match (column, row.need) {
            (Column::Size, _) => row.texture.size.to_array().map(u64::from).iter().product(),
            (Column::Need, Some(Need::Size(size))) => 1 + u64::from(size.element_product()),
            (Column::Need, need) => need.is_some().into(),
            _ => row.bytes() as u64,
        };
        let text = |row: &Self| row.text(column).to_lowercase();
        if column.is_number() { number(self).cmp(&number(other)) } else { text(self).cmp(&text(other)) }
    }
}

/// A row for each texture, however many use it. Without `has_all`, only the materials' own are listed.
pub fn rows<'a>(status: &Status<'a>, has_all: bool) -> Vec<Row<'a>> {
    let is_listed = |texture: &&FrameTexture| {
        has_all || texture.map.is_some() || (texture.shape == Shape::Volume && texture.object.is_some())
    };
    let mut shared: IndexMap<&TextureId, Vec<&FrameTexture>> = IndexMap::new();
    status
        .pane
        .textures
        .iter()
        .filter(is_listed)
        .for_each(|texture| shared.entry(&texture.id).or_default().push(texture));
    let needs: IndexMap<&TextureId, Need> = status.survey.needs.iter().map(|(id, need)| (id, *need)).collect();
    let row = |(id, uses): (&TextureId, Vec<&'a FrameTexture>)| {
        let titles: IndexSet<String> =
            uses.iter().map(|texture| texture.title.replace(" map", "").to_lowercase()).collect();
        let owners: IndexSet<String> = uses.iter().flat_map(|texture| owners(status, texture)).collect();
        let [owners, titles] = [owners, titles].map(|names| Vec::from_iter(names).join(", "));
        let texture = uses[0];
        let is_missing =
            texture.map.is_some_and(|map| status.parts_with(texture).any(|part| part.real_map(map).is_none()));
        Row {
            texture,
            users: format!("{owners}: {titles}"),
            need: needs.get(id).copied().filter(|_| !is_missing),
            is_missing,
        }
    };
    shared.into_iter().map(row).collect()
}

/// The names of a texture's parts, or that of its object if the object has only one part.
fn owners<'a>(status: &Status<'a>, texture: &'a FrameTexture) -> Vec<String> {
    let object = texture.object.and_then(|index| status.assets.objects.get(index));
    if texture.parts.is_empty() || object.is_none_or(|object| object.named_parts.len() <= 1) {
        return vec![texture.owner.clone()];
    }
    status.parts_with(texture).map(|part| part.name.clone()).collect()
}
