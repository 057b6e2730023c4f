//! Environment mapping: what an object mirrors.

use super::mapping::Stage;
use super::setting::choice;
use super::source::{AssetKind, Source};
use super::table::table;
use super::world::Layout;

table! {
    /// `[objects.NAME.reflection]`
    Reflection {
        /// The layout of the map that is read; the surroundings are converted to it.
        method: ReflectionMethod = ReflectionMethod::None => "Reflection";
        /// How much of the surface's colour the reflection replaces; 1 is a perfect mirror.
        strength: f32 = 1.0 => "Strength", slider(0.0, 1.0);
        /// The direction that the map is read in.
        direction: Lookup = Lookup::Reflected => "Direction";
        /// Whether the direction is worked out at each pixel, or at the vertices and then interpolated.
        stage: Stage = Stage::Fragment => "Looked up per";
        /// What is mirrored, in any layout; the scene's sky if there is none.
        map: Option<Source> = None => "Surroundings", picker(AssetKind::Environment);
        /// Draws the scene into the cube map from the object's middle, so that it mirrors its neighbours.
        live: bool = false => "Live capture";
        /// Texels along a cube face of a captured or converted map; other layouts get as many in all.
        resolution: u32 = 512 => "Map size", log_slider(8.0, 1024.0), limits(4.0, 2048.0);
        /// Blurs the reflection by reading a prefiltered cube map.
        roughness: f32 = 0.0 => "Blur", slider(0.0, 1.0);
        /// The index of refraction, for refracted rays and for Fresnel's term.
        index: f32 = 1.5 => "Index", slider(1.0, 2.5), limits(0.1, 10.0);
        /// Reflects little when seen head on and fully at grazing angles.
        fresnel: bool = false => "Fresnel";
    }
}

choice! {
    ReflectionMethod = None {
        /// No mirror reflection.
        None,
        /// One image of a mirror ball: bound to one view, and stretched thin at its rim.
        Sphere,
        /// Six faces round the object: right from any view.
        Cube,
        /// Longitude and latitude: crowds texels at the poles.
        Latlong,
        /// Twelve cells of equal area: texels are spread evenly.
        Healpix,
    }
}

impl ReflectionMethod {
    pub fn layout(self) -> Option<Layout> {
        match self {
            Self::None => None,
            Self::Sphere => Some(Layout::Sphere),
            Self::Cube => Some(Layout::Cube),
            Self::Latlong => Some(Layout::Latlong),
            Self::Healpix => Some(Layout::Healpix),
        }
    }
}

choice! {
    Lookup = Reflected {
        /// The view ray mirrored in the surface.
        Reflected,
        /// The surface's normal: what each point faces, as for diffuse light.
        Normal,
        /// The view ray bent once by Snell's law.
        Refracted,
    }
}

impl Reflection {
    pub fn is_live(&self) -> bool {
        self.live && self.method == ReflectionMethod::Cube
    }

    pub fn is_rough(&self) -> bool {
        self.roughness > 0.0 && self.method == ReflectionMethod::Cube
    }
}
