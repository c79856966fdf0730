//! The 256 colours that a GIF's frame may have.

use std::collections::BTreeMap;

type Colour = [u8; 3];

const MOST_COLOURS: usize = 256;

/// A palette, and each pixel's place in it.
///
/// Each colour that is added is the one farthest from those chosen so far. So how few pixels have a colour does
/// not matter, and the one red cell in a green field stays red.
pub(super) fn indexed(pixels: &[Colour]) -> (Vec<Colour>, Vec<u8>) {
    let mut exact = BTreeMap::new();
    let is_few = pixels.chunk_by(PartialEq::eq).all(|run| {
        let next = exact.len();
        *exact.entry(run[0]).or_insert(next) < MOST_COLOURS
    });
    if is_few {
        let mut palette = vec![Colour::default(); exact.len()];
        exact.iter().for_each(|(colour, place)| palette[*place] = *colour);
        return (palette, pixels.iter().map(|pixel| exact[pixel] as u8).collect());
    }
    // Colours that agree in their first five bits go together, which bounds the work.
    let group = |[red, green, blue]: Colour| {
        [red, green, blue].iter().fold(0, |group, part| group << 5 | usize::from(part >> 3))
    };
    let mut groups = vec![None; 1 << 15];
    pixels.iter().for_each(|pixel| _ = groups[group(*pixel)].get_or_insert(*pixel));
    let colours: Vec<Colour> = groups.into_iter().flatten().collect();
    let (mut palette, mut places, mut distances) = (Vec::new(), vec![0; 1 << 15], vec![u32::MAX; colours.len()]);
    while let Some(farthest) = (0..colours.len()).max_by_key(|at| distances[*at]).filter(|at| distances[*at] > 0)
        && palette.len() < MOST_COLOURS
    {
        for (colour, nearest) in colours.iter().zip(&mut distances) {
            let distance = (0..3).map(|part| u32::from(colour[part].abs_diff(colours[farthest][part])).pow(2)).sum();
            if distance < *nearest {
                (*nearest, places[group(*colour)]) = (distance, palette.len() as u8);
            }
        }
        palette.push(colours[farthest]);
    }
    (palette, pixels.iter().map(|pixel| places[group(*pixel)]).collect())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_lone_colour_is_kept_and_a_gradient_stays_close() {
        let mut pixels: Vec<Colour> = (0..=255).flat_map(|green| (0..=255).map(move |blue| [0, green, blue])).collect();
        pixels[1000] = [255, 0, 0];
        let (palette, places) = indexed(&pixels);
        assert_eq!((palette.len(), palette[usize::from(places[1000])]), (256, [255, 0, 0]));
        for (pixel, place) in pixels.iter().zip(places) {
            assert!((0..3).all(|part| pixel[part].abs_diff(palette[usize::from(place)][part]) <= 24), "{pixel:?}");
        }
    }

    #[test]
    fn up_to_256_colours_are_exact() {
        let pixels: Vec<Colour> = (0..=255).map(|grey| [grey; 3]).collect();
        let (palette, places) = indexed(&pixels);
        assert_eq!(places.iter().map(|place| palette[usize::from(*place)]).collect::<Vec<_>>(), pixels);
    }
}
