//! All that a scene file holds, and its keys.

use std::fmt::{self, Display};

use indexmap::IndexMap;

use super::camera::Camera;
use super::inspection::{Compare, Probe};
use super::lesson::Lesson;
use super::light::{Light, Shadows};
use super::object::Object;
use super::output::Output;
use super::pane::Pane;
use super::root::Scene;
use super::table::{Keyed, Table};
use super::world::{Animation, Environment, Fog, Irradiance};

/// A scene, its lesson, and how it is inspected. Loading, saving and `--set` work on this.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct SceneFile {
    pub lesson: Lesson,
    pub scene: Scene,
    /// Saved cameras, by name.
    pub views: IndexMap<String, Camera>,
    pub compare: Compare,
    pub probe: Probe,
    pub pane: Pane,
}

impl From<Scene> for SceneFile {
    fn from(scene: Scene) -> Self {
        Self { scene, ..Self::default() }
    }
}

/// Takes each table's name in the file, its type and its field, in the order that they are saved in.
macro_rules! tables {
    ($($name:ident: $type:ty = $($field:ident).+,)+) => {
        pastey::paste! {
            #[derive(Clone, Debug, PartialEq)]
            pub enum SceneKey {
                $([<$name:camel>](<$type as Keyed>::Key),)+
            }

            impl SceneKey {
                pub fn parse(path: &str) -> Option<Self> {
                    match path.split_once('.')? {
                        $((stringify!($name), rest) => <$type>::parse_key(rest).map(Self::[<$name:camel>]),)+
                        _ => None,
                    }
                }
            }

            impl Display for SceneKey {
                fn fmt(&self, out: &mut fmt::Formatter) -> fmt::Result {
                    match self {
                        $(Self::[<$name:camel>](key) => write!(out, "{}.{key}", stringify!($name)),)+
                    }
                }
            }
        }

        impl Table for SceneFile {
            fn children(&self) -> Vec<(&str, &dyn Table)> {
                vec![$((stringify!($name), &self.$($field).+),)+]
            }

            fn child_mut(&mut self, name: &str) -> Option<&mut dyn Table> {
                match name {
                    $(stringify!($name) => Some(&mut self.$($field).+),)+
                    _ => None,
                }
            }
        }
    };
}

tables! {
    lesson: Lesson = lesson,
    output: Output = scene.output,
    animation: Animation = scene.animation,
    camera: Camera = scene.camera,
    views: IndexMap<String, Camera> = views,
    environment: Environment = scene.environment,
    irradiance: Irradiance = scene.irradiance,
    fog: Fog = scene.fog,
    lights: IndexMap<String, Light> = scene.lights,
    shadows: Shadows = scene.shadows,
    objects: IndexMap<String, Object> = scene.objects,
    compare: Compare = compare,
    probe: Probe = probe,
    pane: Pane = pane,
}
