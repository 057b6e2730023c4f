//! How a colour map is read: its axes, its filters, its levels and its wrap modes.

use glam::{Vec2, vec2};

use super::page::*;
use crate::explain::pixel::{CORNERS, Pixel};
use crate::render::Texel;
use crate::scene::Choice;
use crate::typeset::{Ink, Sketch};

pub fn axes(pixel: &Pixel) -> Option<Sketch> {
    let (st, size) = (pixel.probed.st, pixel.probed.footprint?.map_size);
    let mut caption = format!("The image has {} × {} texels. The pixel reads it at {}.", size.x, size.y, pair(st, 2));
    let is_outside = st.min_element() < 0.0 || st.max_element() > 1.0;
    caption += if is_outside { " That is outside it, so the dot shows the fractions alone." } else { "" };
    let mut sketch = page("The image and its coordinates", &caption);
    let plot = Plot::about(Vec2::ZERO, LOW + vec2(46.0, 32.0), Vec2::splat(336.0));
    overview(&mut sketch, &plot, pixel);
    unit_axes(&mut sketch, &plot, if is_outside { st.fract_gl() } else { st });
    Some(sketch)
}

pub fn half_texel(pixel: &Pixel) -> Option<Sketch> {
    let (footprint, backdrop) = (pixel.probed.footprint?, &pixel.probed.backdrop);
    let width = pixel.probed.level_size(backdrop.first()?).as_vec2();
    let place = footprint.middle / footprint.map_size * width;
    let before = (place.x - 0.5).floor();
    let caption = "Texel i reaches from i to i + 1, so its centre is at i + 0.5. Taking 0.5 away puts the centres at whole numbers.";
    let mut sketch = page("Where the −0.5 comes from", caption);
    let plot = Plot::about(vec2(before + 1.0, 0.0), vec2(MIDDLE.x, 0.0), vec2(98.0, 1.0));
    let is_shown =
        |texel: &&Texel| texel.place.y == place.y.floor() && (before - 1.0..=before + 2.0).contains(&texel.place.x);
    for texel in backdrop.iter().filter(is_shown) {
        let (left, middle) = (texel.place.x, texel.place.x + 0.5);
        sketch.cell(plot.xy(left, 400.0), plot.xy(left + 1.0, 474.0), pixel.ink_of(texel.value));
        sketch.outline(Sketch::rectangle(plot.xy(left, 400.0), plot.xy(left + 1.0, 474.0)), Ink::Faint, 1.0);
        sketch.label(plot.xy(middle, 474.0), UP, format!("texel {}", number(left, 0)), Ink::Text);
        sketch.dashes([plot.xy(middle, 437.0), plot.xy(middle, 132.0)], Ink::Rule);
        sketch.dot(plot.xy(middle, 437.0), 4.0, Ink::Text);
    }
    sketch.line([plot.xy(place.x, 437.0), plot.xy(place.x, 132.0)], Ink::Orange, 1.5);
    let rulers = [
        (330.0, "s".to_owned(), width.x, 0.0, 3),
        (231.0, format!("s × {}", width.x), 1.0, 0.0, 0),
        (132.0, format!("s × {} − 0.5", width.x), 1.0, 0.5, 0),
    ];
    for (y, name, unit, shift, decimals) in rulers {
        sketch.line([plot.xy(before - 1.0, y), plot.xy(before + 3.0, y)], Ink::Faint, 1.5);
        for tick in (-1..=3).map(|step| before + step as f32 + shift).filter(|tick| *tick <= before + 3.0) {
            sketch.line([plot.xy(tick, y - 5.0), plot.xy(tick, y + 5.0)], Ink::Faint, 1.5);
            sketch.label(plot.xy(tick, y - 3.0), DOWN, number((tick - shift) / unit, decimals), Ink::Faint);
        }
        sketch.dot(plot.xy(place.x, y), 5.0, Ink::Orange);
        sketch.label(
            plot.xy(place.x, y + 5.0),
            UP,
            format!("{name} = {}", number((place.x - shift) / unit, decimals.max(2))),
            Ink::Orange,
        );
    }
    Some(sketch)
}

/// The texels round the pixel, on a plot whose unit is a texel of level 0.
fn backdrop(sketch: &mut Sketch, plot: &Plot, pixel: &Pixel) -> Option<()> {
    let side = pixel.probed.footprint?.map_size / pixel.probed.level_size(pixel.probed.backdrop.first()?).as_vec2();
    let gap = if (plot.scale * side).min_element() > 14.0 { 0.5 } else { 0.0 };
    if gap > 0.0 {
        // The gaps must show between white texels on white paper too.
        sketch.cell(LOW, HIGH, Ink::Rule);
    }
    for texel in &pixel.probed.backdrop {
        let [low, high] = [plot.at(texel.place * side) + gap, plot.at((texel.place + 1.0) * side) - gap]
            .map(|corner| corner.clamp(LOW, HIGH));
        if low.cmplt(high).all() {
            sketch.cell(low, high, pixel.ink_of(texel.value));
        }
    }
    Some(())
}

pub fn bilinear(pixel: &Pixel) -> Option<Sketch> {
    const INKS: [Ink; 4] = [Ink::Red, Ink::Green, Ink::Blue, Ink::Yellow];

    let (footprint, first) = (pixel.probed.footprint?, pixel.probed.texels.first()?);
    let side = footprint.map_size / pixel.probed.level_size(first).as_vec2();
    let (place, name) = (footprint.middle / side, |texel: &Texel| format!("texel {}", pair(texel.place, 0)));
    let corner = (place - 0.5).floor();
    let plot = Plot::about(corner + 1.0, MIDDLE, Vec2::splat(236.0));
    let (title, caption) = match pixel.four_texels() {
        Some(_) => (
            "The four nearest texels",
            "The point cuts the square between the centres into four areas. A texel's weight is the area opposite it, tinted like its dot.",
        ),
        None => (
            "The nearest texel",
            "The point takes the colour of the texel that it lies in, whose centre is the nearest.",
        ),
    };
    let mut sketch = page(title, caption);
    backdrop(&mut sketch, &Plot::about((corner + 1.0) * side, MIDDLE, plot.scale / side), pixel);
    let centres = CORNERS.map(|offset| plot.at(corner + offset + 0.5));
    if let Some(four) = pixel.four_texels() {
        let cut = plot.at(four[0].place + 0.5 + vec2(four[1].weight + four[3].weight, four[2].weight + four[3].weight));
        sketch.cell(centres[0], centres[3], Ink::Paper);
        for (index, (texel, ink)) in four.iter().zip(INKS).enumerate() {
            let area = Sketch::rectangle(cut, centres[3 - index]);
            sketch.area(area, ink, 0.42);
            sketch.outline(area, Ink::Paper, 1.5);
            sketch.label(
                centres[index] + 6.0 * (2.0 * CORNERS[index] - 1.0) * UP,
                (2.0 * CORNERS[index] - 1.0) * UP,
                name(texel),
                ink,
            );
            sketch.label(cut.midpoint(centres[3 - index]), ON, number(texel.weight, 2), ink);
        }
        centres.into_iter().zip(INKS).for_each(|(centre, ink)| sketch.dot(centre, 8.0, ink));
    } else {
        let nearest = plot.at(Some(first.place).filter(|own| *own == place.floor())? + 0.5);
        centres.into_iter().for_each(|centre| sketch.dot(centre, 4.0, Ink::Text));
        sketch.arrow(plot.at(place), nearest, Ink::Orange);
        sketch.label(nearest + 6.0 * UP, UP, name(first), Ink::Text);
    }
    sketch.dot(plot.at(place), 6.0, Ink::Orange);
    Some(sketch)
}

pub fn footprint(pixel: &Pixel) -> Option<Sketch> {
    let (probed, ellipse) = (&pixel.probed, pixel.probed.footprint?);
    let side_of = |texel: &Texel| ellipse.map_size / probed.level_size(texel).as_vec2();
    let (shown, taps) = (probed.backdrop.first()?, &probed.mechanism.taps);
    let [across, down] = [probed.dx, probed.dy].map(|step| step * ellipse.map_size);
    let reads =
        probed.texels.iter().map(|texel| ((texel.place + 0.5) * side_of(texel) - ellipse.middle).abs().max_element());
    let span =
        (2.3 * reads.fold(0.0, f32::max)).max(1.5 * ellipse.major).max(3.0).min(22.0 * side_of(shown).min_element());
    let plot = Plot::about(ellipse.middle, MIDDLE, (HIGH - LOW) / span);
    let probes = if taps.len() > 1 { format!(" Rings are the {} probes.", taps.len()) } else { String::new() };
    let squares = if shown.level == 0 {
        "The squares are texels.".into()
    } else {
        format!("The colours are those of level {}, but lengths are in texels of level 0.", shown.level)
    };
    let caption = format!(
        "The arrows span the pixel's footprint. {squares} Dots are the texels that are read, as large as their weights.{probes}"
    );
    let mut sketch = page("One pixel, in the texture", &caption);
    backdrop(&mut sketch, &plot, pixel);
    sketch.area(Sketch::rectangle(LOW, HIGH), Ink::Paper, 0.4);
    let first = (ellipse.middle - span / 2.0).ceil();
    for line in
        (0..=span as u32).map(|step| plot.at(first + step as f32)).filter(|_| shown.level > 0 && plot.scale.x > 9.0)
    {
        sketch.line([line.with_y(LOW.y), line.with_y(HIGH.y)], Ink::Rule, 0.7);
        sketch.line([line.with_x(LOW.x), line.with_x(HIGH.x)], Ink::Rule, 0.7);
    }
    let rim = Sketch::circle(Vec2::ZERO, 100.0)
        .map(|point| ellipse.axis.rotate(point * vec2(ellipse.major, ellipse.minor) / 200.0));
    let rim: Vec<Vec2> = rim.map(|point| plot.at(ellipse.middle + point)).collect();
    sketch.area(rim.clone(), Ink::Orange, 0.25);
    sketch.outline(rim, Ink::Orange, 2.0);
    for texel in probed.texels.iter().filter(|texel| texel.weight != 0.0) {
        let ink = if texel.level == probed.texels[0].level { Ink::Blue } else { Ink::Yellow };
        sketch.dot(plot.at((texel.place + 0.5) * side_of(texel)), 1.2 + 11.0 * texel.weight.abs().sqrt(), ink);
    }
    for tap in taps.iter().filter(|_| taps.len() > 1) {
        [(Ink::Paper, 4.0), (Ink::Text, 2.0)]
            .into_iter()
            .for_each(|(ink, width)| sketch.outline(Sketch::circle(plot.at(*tap * ellipse.map_size), 6.0), ink, width));
    }
    let start = ellipse.middle - (across + down) / 2.0;
    sketch.dashes([across, across + down, down].map(|corner| plot.at(start + corner)), Ink::Text);
    for (step, name, ink) in [(across, "across", Ink::Red), (down, "down", Ink::Green)] {
        sketch.vector(
            plot.at(start),
            plot.at(start + step),
            &format!("{name}: {} texels", number(step.length(), 2)),
            ink,
        );
    }
    sketch.crop(LOW, HIGH);
    Some(sketch)
}

pub fn pyramid(pixel: &Pixel) -> Option<Sketch> {
    let (footprint, texels) = (pixel.probed.footprint?, &pixel.probed.texels);
    let last = footprint.map_size.max_element().log2().floor() as u32;
    let caption = format!(
        "Each level is half as wide as the one under it; the drawing is not to scale. This pixel is {} texels long in level 0.",
        number(footprint.rho, 2)
    );
    let mut sketch = page("The mip levels", &caption);
    let plot = Plot::between([vec2(0.0, -0.5), vec2(1.0, last as f32 + 0.5)], [LOW, HIGH]);
    let (middle, deep) = (196.0, (0.36 * plot.scale.y).min(20.0));
    for level in 0..=last {
        let (y, half) = (plot.xy(0.0, level as f32).y, 92.0 * 0.74_f32.powi(level as i32) + 3.0);
        let on_slab =
            |place: Vec2| vec2(middle + half * (place.x + 0.2 * place.y), y + deep * place.y * (half / 95.0).sqrt());
        let slab = Sketch::rectangle(Vec2::NEG_ONE, Vec2::ONE).map(on_slab);
        let read: Vec<f32> = texels.iter().filter(|texel| texel.level == level).map(|texel| texel.weight).collect();
        let ink = match texels.first() {
            _ if read.is_empty() => Ink::Faint,
            Some(first) if first.level == level => Ink::Blue,
            _ => Ink::Yellow,
        };
        sketch.area(slab, ink, if read.is_empty() { 0.15 } else { 0.55 });
        sketch.outline(slab, ink, 1.2);
        let size = (footprint.map_size.as_uvec2() >> level).max(glam::UVec2::ONE);
        sketch.label(vec2(0.0, y), RIGHT, format!("{level}: {}×{}", size.x, size.y), ink);
        if !read.is_empty() {
            sketch.dot(on_slab(2.0 * pixel.probed.st.fract_gl() - 1.0), 3.0, Ink::Orange);
            let count = if read.len() == 1 { "1 texel".into() } else { format!("{} texels", read.len()) };
            sketch.label(
                vec2(middle + 1.2 * half, y),
                RIGHT,
                format!("{count}, {:.0}%", 100.0 * read.iter().sum::<f32>()),
                ink,
            );
        }
        sketch.line([vec2(HIGH.x - 4.0, y), vec2(HIGH.x + 4.0, y)], Ink::Faint, 1.2);
    }
    let pointer = plot.xy(1.0, footprint.lambda.clamp(0.0, last as f32));
    sketch.line([plot.xy(1.0, 0.0), plot.xy(1.0, last as f32)], Ink::Faint, 1.2);
    sketch.dot(pointer, 5.0, Ink::Orange);
    sketch.label(pointer + 3.0 * LEFT, LEFT, format!("level {}", number(footprint.lambda, 2)), Ink::Orange);
    Some(sketch)
}

pub fn wrap(pixel: &Pixel) -> Option<Sketch> {
    let footprint = pixel.probed.footprint?;
    let mut sketch = page(
        "Which texel is read",
        "Along each graph is the texel that is asked for, and up it the one that is read. The image itself is the shaded part.",
    );
    for (axis, name, ink, bottom) in [(0, "s", Ink::Red, 326.0), (1, "t", Ink::Green, 116.0)] {
        let (mode, count, asked) = (pixel.probed.wrap[axis], footprint.map_size[axis], footprint.middle[axis].floor());
        let (first, last) =
            ((asked / count).floor().min(-1.0) * count, ((asked / count).floor() + 1.0).max(2.0) * count);
        let plot = Plot::between(
            [vec2(first, -0.5), vec2(last, count - 0.5)],
            [vec2(48.0, bottom), vec2(416.0, bottom + 140.0)],
        );
        let read = |index: f32| mode.texel(index as i32, count as u32).map(|texel| texel as f32);
        sketch.area(Sketch::rectangle(plot.xy(0.0, -0.5), plot.xy(count, count - 0.5)), Ink::Rule, 0.45);
        sketch.outline(Sketch::rectangle(plot.xy(first, -0.5), plot.xy(last, count - 0.5)), Ink::Rule, 1.0);
        let stride = ((last - first) / 240.0).ceil();
        for index in (0..((last - first) / stride) as u32).map(|step| first + stride * step as f32) {
            read(index).into_iter().for_each(|texel| {
                sketch.line([plot.xy(index + 0.1, texel), plot.xy(index + stride - 0.1, texel)], ink, 2.5)
            });
        }
        let result = read(asked).map_or("the border colour".into(), |texel| format!("texel {texel}"));
        let heading = format!("{name}, {}: {} gives {result}", mode.name().replace('-', " "), number(asked, 0));
        sketch.label(vec2(MIDDLE.x, bottom + 142.0), UP, heading, ink);
        [first, 0.0, count, last]
            .into_iter()
            .for_each(|tick| sketch.label(plot.xy(tick, -0.5), DOWN, number(tick, 0), Ink::Faint));
        [0.0, count - 1.0]
            .into_iter()
            .for_each(|tick| sketch.label(plot.xy(first, tick), LEFT, number(tick, 0), Ink::Faint));
        let point = plot.xy(asked + 0.5, read(asked).unwrap_or(-0.5));
        sketch.dashes(
            [plot.xy(asked + 0.5, -0.5), point, point.with_x(if read(asked).is_some() { 48.0 } else { point.x })],
            Ink::Orange,
        );
        sketch.dot(point, 5.0, Ink::Orange);
    }
    Some(sketch)
}
