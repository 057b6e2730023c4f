//! Shadow maps, planar shadows and shadow volumes.

use glam::Vec2;
use texelscope::Scene;

use crate::support::{Folder, Picture, render, with};

/// A white floor seen from far above, so that a pixel's place is its x and −z. The light comes down at 45°
/// from −x, and a lit floor is 1.
fn yard(folder: &Folder, more: &str) -> Scene {
    folder.scene(&format!(
        "output.gamma = 'none'
        camera = {{ position = [0, 50, 0], fov = 2.2915 }}
        lights.sun = {{ direction = [1, -1, 0], intensity = 1.4142 }}
        shadows.method = 'map'
        objects.floor = {{ rotation = [-90, 0, 0], scale = [1.5, 1.5, 1.5] }}
        {more}"
    ))
}

/// It stands on the floor from x = −0.8 to −0.4 and is 0.8 tall, so its shadow reaches x = 0.4.
const BLOCK: &str = "objects.it = { mesh = 'builtin:cube', position = [-0.6, 0.4, 0], scale = [0.2, 0.4, 0.3] }";

/// The pixels of the floor to the right of the block that are not as `is_shadowed` says, bar a margin at edges.
fn wrong_pixels(picture: &Picture, is_shadowed: impl Fn(Vec2) -> bool) -> usize {
    let is_clear = |place: Vec2| {
        [Vec2::X, Vec2::Y, -Vec2::X, -Vec2::Y].iter().all(|way| is_shadowed(place + 0.025 * way) == is_shadowed(place))
    };
    let floor = picture.pixels().filter(|(place, _)| place.x > -0.39 && is_clear(*place));
    floor.filter(|(place, color)| (color.x - f32::from(!is_shadowed(*place))).abs() > 0.05).count()
}

fn behind_block(place: Vec2) -> bool {
    place.x < 0.4 && place.y.abs() < 0.3
}

#[test]
fn no_bias_gives_acne_the_default_none_and_too_much_detaches_the_shadow() {
    let folder = Folder::new();
    let yard = yard(&folder, BLOCK);
    for filter in ["hard", "pcf", "contact-hardening"] {
        let yard = with(&yard, &format!("shadows.filter={filter} lights.sun.radius=0.1"));
        assert_eq!(
            wrong_pixels(&render(&yard, 200), behind_block),
            0,
            "{filter}: no acne, and dark right up to the block"
        );
        let unbiased = with(&yard, "shadows.bias=0 shadows.slope_bias=0 shadows.normal_offset=0");
        assert!(wrong_pixels(&render(&unbiased, 200), behind_block) > 200 * 200 / 20, "{filter}");
        for cure in ["bias=3", "slope_bias=3", "normal_offset=2"] {
            let wrong = wrong_pixels(&render(&with(&unbiased, &format!("shadows.{cure}")), 200), behind_block);
            // The margin leaves in the pixel off the shadow's corner, which is in a true penumbra.
            assert!(wrong <= usize::from(filter == "contact-hardening"), "{filter}, {cure}: {wrong}");
        }
    }
    let detached = render(&with(&yard, "shadows.resolution=128 shadows.bias=30"), 200);
    assert!(detached.at(-0.37, 0.0).x > 0.9 && detached.at(0.2, 0.0).x < 0.1);
}

#[test]
fn every_method_shadows_a_point_and_a_spot_light_by_similar_triangles() {
    let folder = Folder::new();
    // An open sheet half-way down from the light, so its shadow is twice its size.
    let sheet = "objects.it = { position = [-0.9, 1, 0], rotation = [-90, 0, 0], scale = [0.1, 0.2, 1] }";
    let yard = with(&yard(&folder, sheet), "lights.sun.position=[-2,2,0] lights.sun.intensity=20");
    for kind in ["point", "spot", "spot lights.sun.spot_cutoff=85"] {
        for method in ["map", "planar", "volume"] {
            for side in [-90, 90] {
                let picture = render(
                    &with(
                        &yard,
                        &format!(
                            "lights.sun.kind={kind} shadows.method={method} *.rotation=[{side},0,0] shadows.filter=hard"
                        ),
                    ),
                    200,
                );
                assert_eq!(
                    wrong_pixels(&picture, |place| (place.x - 0.2).abs() < 0.2 && place.y.abs() < 0.4),
                    0,
                    "{kind}, {method}, {side}"
                );
            }
        }
    }
}

#[test]
fn contact_hardening_widens_with_distance_and_pcf_does_not() {
    let folder = Folder::new();
    let yard = with(&yard(&folder, BLOCK), "lights.sun.radius=0.6 *.position=[-0.4,0.4,0] *.scale=[0.002,0.4,0.3]");
    let penumbras = |filter: &str| {
        let picture = render(&with(&yard, &format!("shadows.filter={filter}")), 400);
        [-0.33, 0.2].map(|x| {
            picture
                .pixels()
                .filter(|(place, color)| (place.x - x).abs() < 0.02 && (0.05..0.95).contains(&color.x))
                .count()
        })
    };
    let ([near, far], [pcf_near, pcf_far]) = (penumbras("contact-hardening"), penumbras("pcf"));
    assert!(far > 2 * near, "{near} and {far}");
    assert!(pcf_near > 0 && pcf_near == pcf_far, "{pcf_near} and {pcf_far}");
    assert_eq!(penumbras("hard"), [0, 0]);
}

#[test]
fn a_cut_out_casts_a_cut_out_shadow() {
    let folder = Folder::new();
    folder.image("half.png", [64, 64], |_, y| [255, 255, 255, if y < 32 { 255 } else { 0 }]);
    let sheet = "objects.it = { position = [-0.8, 1, 0], rotation = [-90, 0, 0], scale = [0.3, 0.5, 1], sampler.wrap = ['clamp', 'clamp'], material = { color_map = 'half.png', alpha = 'mask' } }";
    for method in ["map", "planar"] {
        let picture = render(&with(&yard(&folder, sheet), &format!("shadows.method={method}")), 200);
        assert_eq!(
            wrong_pixels(&picture, |place| (place.x - 0.2).abs() < 0.3 && (-0.5..0.0).contains(&place.y)),
            0,
            "{method}"
        );
    }
}

#[test]
fn planar_shadows_never_darken_twice_and_stay_on_the_receiver() {
    let folder = Folder::new();
    let second = "objects.twin = { mesh = 'builtin:cube', position = [-1.2, 1, 0], scale = [0.1, 0.1, 0.1] }";
    let yard = with(
        &yard(&folder, &format!("{BLOCK}\n{second}")),
        "shadows.method=planar environment.ambient=[0.25,0.25,0.25] environment.background=[0.5,0.5,0.5] objects.floor.position=[-1.3,0,0]",
    );
    let picture = render(&yard, 200);
    let greys = [-0.2, 0.15, 0.3].map(|x| (picture.at(x, 0.0).x * 4.0).round());
    assert_eq!(greys, [1.0, 1.0, 2.0], "in two shadows, in one, and past the floor's edge");
}

#[test]
fn with_the_eye_in_shadow_depth_fail_holds_and_depth_pass_does_not() {
    let folder = Folder::new();
    let outside = with(&yard(&folder, BLOCK), "shadows.method=volume");
    assert_eq!(
        wrong_pixels(&render(&with(&outside, "shadows.count=depth-pass"), 200), behind_block),
        0,
        "from outside both work"
    );

    // Straight down from inside the block's shadow, with the floor from x = −0.3 to 0.5 in view.
    let inside = with(&outside, "camera.position=[0.1,0.2,0] camera.target=[0.1,0,0] camera.fov=126.87");
    let seen = |count: &str| {
        let picture = render(&with(&inside, &format!("shadows.count={count}")), 64);
        [picture.middle().x.round(), picture.at(0.9, 0.0).x.round()]
    };
    assert_eq!(seen("depth-fail"), [0.0, 1.0]);
    assert_eq!(seen("depth-pass"), [1.0, 0.0], "the count starts one short, so light and shadow swap");
}

#[test]
fn the_depth_map_the_frustum_and_the_volumes_can_be_shown() {
    let folder = Folder::new();
    let yard = with(&yard(&folder, BLOCK), "lights.sun.direction=[0,-1,0] shadows.filter=hard");
    let map = render(&with(&yard, "output.view=shadow-map"), 100);
    assert!(
        map.at(-0.37, 0.0).x > 0.9 && map.at(0.5, 0.0).x < 0.1,
        "the block's top is nearest the light, the floor farthest"
    );

    let aside = with(&yard, "camera.position=[3,2,4] camera.fov=50 lights.sun.direction=[1,-1,0]");
    let yellow = |settings: &str| render(&with(&aside, settings), 100).count(|color| color.x > color.z + 0.05);
    assert_eq!(yellow(""), 0);
    assert!(yellow("shadows.show_frustum=true") > 100);
    assert!(yellow("shadows.method=volume shadows.show_volumes=true") > 100);
}
