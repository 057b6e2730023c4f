//! Environment mapping: what an object mirrors.

use glam::Vec3;

use super::mapping::ShaderStage;
use super::setting::choice;
use super::source::{AssetKind, Source};
use super::table::table;
use super::world::EnvironmentLayout;

table! {
    /// `[objects.NAME.reflection]`
    Reflection {
        /// The layout of the environment map; a map in another layout is converted to it.
        method: ReflectionMethod = ReflectionMethod::None => "Reflection";
        /// How much of the surface's colour the reflection replaces; 1 is a perfect mirror.
        strength: f32 = 1.0 => "Strength", slider(0.0, 1.0);
        /// The direction in which the environment map is sampled.
        direction: ReflectionDirection = ReflectionDirection::Reflected => "Direction";
        /// Whether the direction is computed per fragment, or per vertex and then interpolated.
        stage: ShaderStage = ShaderStage::Fragment => "Looked up per";
        /// The environment map to reflect, in any layout; if there is none, the scene's sky is used.
        map: Option<Source> = None => "Surroundings", picker(AssetKind::Environment);
        /// Draws the scene into the cube map from the object's centre, so that it reflects its neighbours.
        live: bool = false => "Live capture";
        /// The cube face size of a captured or converted map; other layouts get about the same total of texels.
        resolution: u32 = 512 => "Map size", log_slider(8.0, 1024.0), limits(4.0, 2048.0);
        /// Blurs the reflection by reading a prefiltered cube map.
        roughness: f32 = 0.0 => "Blur", slider(0.0, 1.0);
        /// The index of refraction, for refracted rays and for Fresnel's term.
        index: f32 = 1.5 => "Index", slider(1.0, 2.5), limits(0.1, 10.0);
        /// Applies the Fresnel term: reflection is weak head on, and full at grazing angles.
        fresnel: bool = false => "Fresnel";
        /// Two opposite corners of the room that the map shows, whose walls are then mirrored in their true places.
        r#box: [Vec3; 2] = [Vec3::ZERO; 2] => "Room's corners";
    }
}

choice! {
    ReflectionMethod = None {
        /// No mirror reflection.
        None,
        /// A sphere map, the image of a mirror ball: valid for one view only, and undersampled at its rim.
        Sphere,
        /// A cube map, with six faces round the object: valid from any view.
        Cube,
        /// An equirectangular map, by longitude and latitude: crowds texels at the poles.
        Latlong,
        /// Twelve cells of equal area: texels are spread evenly.
        Healpix,
    }
}

impl ReflectionMethod {
    pub fn layout(self) -> Option<EnvironmentLayout> {
        match self {
            Self::None => None,
            Self::Sphere => Some(EnvironmentLayout::Sphere),
            Self::Cube => Some(EnvironmentLayout::Cube),
            Self::Latlong => Some(EnvironmentLayout::Latlong),
            Self::Healpix => Some(EnvironmentLayout::Healpix),
        }
    }
}

choice! {
    ReflectionDirection = Reflected {
        /// The view ray reflected about the normal.
        Reflected,
        /// The surface normal, as for diffuse lighting.
        Normal,
        /// The view ray bent once by Snell's law.
        Refracted,
    }
}

impl Reflection {
    pub fn is_live(&self) -> bool {
        self.live && self.method == ReflectionMethod::Cube
    }

    /// Its least and its greatest corner, if it has a volume and the look-up can be corrected for it.
    pub fn room(&self) -> Option<[Vec3; 2]> {
        let [one, other] = self.r#box;
        (one.cmpne(other).all() && self.follows_rays()).then(|| [one.min(other), one.max(other)])
    }

    /// Whether each pixel's look-up stands for a ray through the world.
    pub fn follows_rays(&self) -> bool {
        self.stage == ShaderStage::Fragment
            && self.direction != ReflectionDirection::Normal
            && self.method != ReflectionMethod::Sphere
    }

    pub fn is_rough(&self) -> bool {
        self.roughness > 0.0 && self.method == ReflectionMethod::Cube
    }
}
