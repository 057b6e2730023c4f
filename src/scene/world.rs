//! What surrounds the objects: sky, fog and the clock.

use glam::{Vec3, vec3};

use super::setting::choice;
use super::source::{AssetKind, Source};
use super::table::table;

table! {
    /// `[environment]`
    Environment {
        /// The surroundings, drawn as the sky: a folder of six faces, or one image.
        map: Option<Source> = None => "Sky", picker(AssetKind::Environment);
        /// How strongly the sky lights `pbr` materials.
        lighting: f32 = 1.0 => "Sky light", slider(0.0, 3.0), limits(0.0, 1e4);
        /// Lets the sky light the Phong models too, as part of their ambient term.
        lights_phong: bool = false => "Lights Phong";
        /// The colour behind everything where there is no sky.
        background: Vec3 = Vec3::ZERO => "Background", color();
        /// Light that reaches every surface from all sides.
        ambient: Vec3 = Vec3::ZERO => "Ambient", color();
        /// The darkness of a soft shadow under the objects, on a ground that is not drawn and lights nothing.
        ground_shadow: f32 = 0.0 => "Ground shadow", slider(0.0, 1.0);
    }
}

table! {
    /// `[irradiance]`
    Irradiance {
        /// Bakes into a 3D texture how much of the sky each place sees, and the light of `output.bounces`.
        volume: bool = false => "Irradiance volume";
        /// The number of its cells along the longest side of the scene.
        resolution: u32 = 32 => "Cells", log_slider(2.0, 96.0);
        /// How many paths are traced from each cell's worth of surface.
        samples: u32 = 64 => "Paths a cell", log_slider(8.0, 1024.0);
    }
}

choice! {
    /// How the sphere of directions is laid out in images.
    EnvironmentLayout = Cube {
        /// Six square faces.
        Cube,
        /// Longitude across and latitude up, 2:1.
        Latlong,
        /// A mirror ball seen from +Z, 1:1.
        Sphere,
        /// The twelve HEALPix cells in two rows of six, 3:1.
        Healpix,
    }
}

table! {
    /// `[fog]`
    Fog {
        /// A surface at depth z keeps exp(−density·z) of its colour.
        density: f32 = 0.0 => "Fog density", slider(0.0, 1.0), limits(0.0, 1e4);
        /// The colour that distant surfaces fade to.
        color: Vec3 = vec3(0.5, 0.6, 0.7) => "Fog colour", color();
    }
}

table! {
    /// `[animation]`
    Animation {
        /// The moment shown, in seconds; it drives every `orbit`, `spin` and `scroll`.
        time: f32 = 0.0 => "Time";
        /// Whether the animation plays in the window.
        playing: bool = true => "Playing";
    }
}
