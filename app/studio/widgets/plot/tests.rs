use egui::{Color32, RawInput, Shape, pos2, vec2};

use super::*;
use crate::figure::palette::LIGHT;
use crate::figure::plot::chart::{Form, RANGE_OPACITY};
use crate::figure::plot::drawing::Area;
use crate::figure::sketch::Mark;

/// Each form has a colour of its own, by which it is found again.
fn chart() -> Chart {
    let colour = |number: u8| Color32::from_rgb(number, 200, 100);
    let first = vec![
        (Form::Line(vec![[0.0, 1.0], [2.0, 1.0], [2.0, 9.0], [2.0, 3.0], [9.0, 4.0]]), colour(1)),
        (Form::Dots(vec![[1.0, 7.0], [3.0, f64::NAN], [4.0, 2.0]], 2.0), colour(2)),
        (Form::Band(vec![[1.0, 2.0, 3.0], [6.0, 1.0, 5.0]]), colour(3)),
    ];
    let second = vec![
        (Form::Range(vec![[5.0, 6.0, 8.0], [6.0, 5.0, 9.0], [7.0, 7.0, 7.0]]), colour(4)),
        (Form::Box([[7.0, 1.0], [9.0, 3.0]], String::new()), colour(5)),
    ];
    let scale = Scale::Numbers { range: Extent { low: 0.0, high: 10.0 }, unit: None, are_whole: false };
    let layers = vec![Layer::named("first", colour(6), first), Layer::named("second", colour(7), second)];
    Chart::new([scale.clone(), scale], ["x", "y"].map(String::from), layers)
}

/// For each form's colour, and that of a range's filling: the places that have it, to the nearest whole number.
fn series(area: Area, painted: &[(Color32, Vec<Pos2>)]) -> Vec<Vec<[i64; 2]>> {
    let mut colours: Vec<Color32> = chart().forms().map(|(_, colour)| *colour).collect();
    colours.push(colours[3].gamma_multiply(RANGE_OPACITY));
    let transform = PlotTransform::new(area.rect, items::bounds_of(area.ranges), false);
    let of_colour = |wanted: Color32| {
        let points = painted.iter().filter(|(colour, _)| *colour == wanted).flat_map(|(_, points)| points);
        let values = points.map(|point| transform.value_from_position(*point));
        let mut places: Vec<[i64; 2]> =
            values.map(|place| [place.x, place.y].map(|side| side.round() as i64)).collect();
        places.sort();
        places.dedup();
        places
    };
    colours.into_iter().map(of_colour).collect()
}

fn in_the_window(view: &mut PlotView) -> Vec<Vec<[i64; 2]>> {
    let (context, chart) = (egui::Context::default(), chart());
    theme::install(&context);
    let input =
        RawInput { screen_rect: Some(Rect::from_min_size(Pos2::ZERO, vec2(600.0, 400.0))), ..RawInput::default() };
    let mut frame = Rect::NOTHING;
    let mut output = context.run_ui(input, |ui| frame = Plot::new("Plot", &chart).show(ui, view).frame);
    output.textures_delta.clear();
    let painted = output.shapes.into_iter().filter_map(|clipped| match clipped.shape {
        Shape::Path(path) => match path.stroke.color {
            egui::epaint::ColorMode::Solid(colour) if !path.closed => Some((colour, path.points)),
            _ => Some((path.fill, path.points)),
        },
        Shape::Circle(circle) => Some((circle.fill, vec![circle.center])),
        Shape::Mesh(mesh) => Some((mesh.vertices[0].color, mesh.vertices.iter().map(|vertex| vertex.pos).collect())),
        _ => None,
    });
    series(Area { rect: frame, ranges: view.ranges(&chart) }, &Vec::from_iter(painted))
}

fn in_a_file(view: &PlotView) -> Vec<Vec<[i64; 2]>> {
    let mut sketch = Sketch::default();
    let area = view.applied_to(chart()).draw(&mut sketch, Rect::from_min_size(Pos2::ZERO, vec2(700.0, 300.0)), &LIGHT);
    let painted = sketch.marks.into_iter().filter_map(|mark| match mark {
        Mark::Line { points, colour, .. } => Some((colour, points)),
        Mark::Disc { centre, fill, .. } => Some((fill, vec![centre])),
        Mark::Band { places, fill } => {
            Some((fill, places.iter().flat_map(|[x, low, high]| [pos2(*x, *low), pos2(*x, *high)]).collect()))
        }
        Mark::Box { rect, fill, .. } => {
            Some((fill, vec![rect.left_top(), rect.right_top(), rect.left_bottom(), rect.right_bottom()]))
        }
        _ => None,
    });
    series(area, &Vec::from_iter(painted))
}

#[test]
fn the_window_and_a_file_show_the_same_series() {
    let mut view = PlotView::default();
    let whole = in_the_window(&mut view);
    assert_eq!(whole, in_a_file(&view));
    assert_eq!(Vec::from_iter(whole.iter().map(Vec::len)), [5, 2, 4, 5, 4, 5]);
    assert_eq!(whole[0], [[0, 1], [2, 1], [2, 3], [2, 9], [9, 4]]);

    let chart = chart();
    let wanted = [Extent { low: 4.0, high: 9.5 }, Extent { low: 2.0, high: 8.0 }];
    view.show(&chart, view.ranges(&chart), wanted, None);
    view.hidden.insert("first".to_owned());
    let part = in_the_window(&mut view);
    assert_eq!(view.ranges(&chart), wanted);
    assert_eq!(part, in_a_file(&view));
    assert!(part[..3].iter().all(Vec::is_empty) && part[3..] == whole[3..]);
}
